#pragma once

#include <optional>
#include <string>
#include <vector>

#include "judge/vectors/reference_vector.hpp"

namespace proxcheck::vectors {

/// The case's iterates and tolerances, without flags. Empty if the case would be unfair to a solver
/// that rounds: the least-norm element jumps at a kink, so the method must not take one at a
/// computed point that is within the float tolerance of a kink.
std::optional<ReferenceVector> solve_case(VectorCase input);

/// The faults whose every variant, run in enclosures, provably leaves the reference path by more
/// than twice the float tolerance.
std::vector<std::string> exposed_faults(const ReferenceVector& vector);

}  // namespace proxcheck::vectors
