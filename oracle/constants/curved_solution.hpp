#pragma once

#include "oracle/constants/kink_system.hpp"
#include "oracle/constants/solution.hpp"

namespace proxcheck {

/// The root of the mean of the problem's curved terms plus `rest`, which is μ-strongly monotone and
/// has a root. It is exact if those terms are rational, and otherwise has about `digits` digits.
Solution solve_curved(const Problem& problem, const KinkSystem<Rational>& rest, const Rational& mu,
                      int digits);

}  // namespace proxcheck
