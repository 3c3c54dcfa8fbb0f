#pragma once

#include <optional>
#include <string>

#include "oracle/arithmetic/real_algebra.hpp"

namespace proxcheck {

/// A value, or the reason why none is known.
template <class T>
struct Known {
  std::optional<T> value{};
  std::string why_not{};
  /// What a claim that needs the missing value comes to.
  Verdict verdict = Verdict::not_applicable;
};

struct Solution {
  RealVector x;
  /// If x is an enclosure: the same, but with the coordinates that appear to lie on a kink fixed
  /// there. It encloses x* only once admissible selections have been found for it.
  RealVector pinned;
};

/// The unique x* with 0 ∈ E A_ξ(x*). It is exact unless an irrational term acts at it or the
/// fractions grow too long, and is then enclosed to about `digits` digits.
Known<Solution> solve(const Problem& problem, int digits);

}  // namespace proxcheck
