#pragma once

#include "properties/claim.hpp"
#include "properties/own/applied.hpp"

namespace proxcheck::own {

/// Decides E V⁺ ≤ factor·V + plus at a start, and at the next `more_states` of a path from it. If
/// resolvents are inexact, it takes their worst errors.
Outcome check_one_step(const Applied& applied, const Start<ExactVector>& start,
                       int more_states = 0);

}  // namespace proxcheck::own
