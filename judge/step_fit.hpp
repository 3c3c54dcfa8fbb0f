#pragma once

#include "judge/examiner.hpp"
#include "judge/suspects.hpp"

namespace proxcheck::judge {

/// The fault in which something is so many times what it should be.
using ScaledFault = std::function<Fault(Wide factor)>;

/// A factor, as short as possible, for which that fault explains the whole trace and no other does.
/// `bad` is the first bad step at the stated γ.
std::optional<double> fitted_step_factor(Examiner& examiner, Hypothesis hypothesis,
                                         const BadStep& bad,
                                         const ScaledFault& fault = misscaled_step);

}  // namespace proxcheck::judge
