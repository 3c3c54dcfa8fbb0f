#pragma once

#include <optional>

#include "src/multiprecision/instance.hpp"

namespace proxcheck {

/// The least δ² of Assumption 2 under least-norm selections, where the operators differ only by a
/// diagonal matrix and by jumps along each coordinate. No coordinate of x* may be on a jump. Empty
/// for any other problem, and for a large one.
std::optional<Rational> separable_similarity(const Problem& problem, const ExactVector& solution);

}  // namespace proxcheck
