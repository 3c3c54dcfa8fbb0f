#pragma once

#include <optional>
#include <string>

#include "judge/examiner.hpp"

// That a log fits a solver means something only if wrong solvers would not have fitted it too.
// Each function here takes a replay in which every step passes.
namespace proxcheck::judge {

/// Work that only ranks or describes looks at so many steps. No verdict rests on it.
constexpr std::uint64_t kGlance = 1'000;

/// Why the log could not have shown a fault of kLeastFault, and what to log instead.
std::optional<std::string> weakness_of(Examiner& examiner, const Hypothesis& reading,
                                       const Replay& replay);

/// The least power of ten such that an error of that share in the step size, in the correction or
/// in the mean would have been seen. For a log without a weakness.
double smallest_fault(Examiner& examiner, const Hypothesis& reading, const Replay& replay);

/// Enough for naming a cause: no step is left wide open, and another step size would not fit.
bool is_pinned_down(Examiner& examiner, const Hypothesis& reading, const Replay& replay);

}  // namespace proxcheck::judge
