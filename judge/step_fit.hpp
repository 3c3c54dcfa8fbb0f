#pragma once

#include "judge/examiner.hpp"

namespace proxcheck::judge {

/// A factor c, as short as possible, for which the method at the step cγ explains the whole trace.
/// `bad` is the first bad step at the stated γ.
std::optional<double> fitted_step_factor(Examiner& examiner, Hypothesis hypothesis,
                                         const BadStep& bad);

}  // namespace proxcheck::judge
