#pragma once

#include <optional>
#include <vector>

#include "oracle/arithmetic/real_algebra.hpp"

namespace proxcheck {

/// The set A(x): base + a box of slacks + θ·hinge for θ in [0, 1], or + θ·ray for θ ≥ 0.
struct ValueSet {
  RealVector base;                      ///< the element that the methods choose
  std::vector<Bounds<Rational>> slack;  ///< [0, 0] in a coordinate that is off the kinks
  std::optional<RealVector> hinge{};    ///< present if x is on the hinge's kink
  std::optional<RealVector> ray{};      ///< present if x is on a smooth wall

  [[nodiscard]] bool is_one_point() const {
    for (Index j = 0; j < base.size(); ++j) {
      if (has_slack(j)) return false;
    }
    return !hinge && !ray;
  }

  [[nodiscard]] bool has_slack(Index j) const {
    return at(slack, j) != Bounds<Rational>{Rational(0), Rational(0)};
  }

  /// The value of coordinate j that is nearest to `level`, leaving the hinge and the ray aside.
  [[nodiscard]] Real nearest(Index j, Real level) const {
    const auto& [lower, upper] = at(slack, j);
    if (lower) level = max(level, base[j] + *lower);
    return upper ? min(level, base[j] + *upper) : level;
  }
};

/// For an operator with exact data. Throws DomainError if the set is empty, and Imprecise if the
/// enclosure of x does not show which side of a kink it is on.
ValueSet value_set(const Operator<Real>& op, const RealVector& x);

/// The same without the normals of smooth walls, which an enclosure is never seen to lie on.
ValueSet value_set_inside_walls(const Operator<Real>& op, const RealVector& x);

/// The greatest signed distance from x to a smooth wall: negative inside them all, or if there is
/// none.
Real wall_gap(const Operator<Real>& op, const RealVector& x);

/// Is a ∈ A(x)?
Verdict is_element(const Operator<Real>& op, const RealVector& x, const RealVector& a);

}  // namespace proxcheck
