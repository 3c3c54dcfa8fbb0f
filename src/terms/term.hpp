#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <string_view>
#include <type_traits>

#include "src/error.hpp"
#include "src/linear_algebra.hpp"

// An operator is a sum of terms, each the subdifferential of a convex function. A term is a plain
// struct over a scalar T, with
//
//   kName                 how messages speak of it
//   kCan                  its Capabilities
//   add_element(x, out)   out += its member of least norm at x. That is bounded or affine,
//                         unless the term is a constraint
//
// and with the members that its capabilities name. Other code selects terms by capability, so a
// member is compiled only in the scalars that use it. Most terms are not written so, but are
// rows of catalogue/kinds.cpp, which listed.hpp presents in this form.
namespace proxcheck {

/// One coordinate's side of a box. A missing end is infinite.
template <class T>
struct Bounds {
  std::optional<T> lower;
  std::optional<T> upper;

  bool operator==(const Bounds&) const = default;
};

template <class T>
bool is_finite(const Vector<T>& x) {
  return std::all_of(x.begin(), x.end(), [](const T& entry) { return entry * 0 == 0; });
}

}  // namespace proxcheck

namespace proxcheck::terms {

struct Capabilities {
  /// It is Bx + r: add_linear_part(weight, b), add_constant_part(r).
  bool affine = false;
  /// It has one value at each point: lipschitz(), add_jacobian(x, weight, jacobian).
  bool smooth = false;
  /// It is separable and constant between knots: for_each_knot(j, visit), is_alike(), which
  /// a term with walls is not.
  bool staircase = false;
  /// It is a function of a·x, lifted by LossTerm.
  bool of_prediction = false;
  /// prox(z, step, x), and prox_jacobian(z, step) unless it is smooth.
  bool prox = false;
  /// Its domain may be less than all points. Unless it is a staircase: excludes(x), confine(x).
  bool constraint = false;
  /// It is the normal cone of a set with a smooth boundary: wall_gap(x), normal(x).
  bool smooth_wall = false;
  /// Its elements and resolvents take fractions to fractions.
  bool rational = false;
};

/// A class of terms, such as those below.
using Class = bool (*)(Capabilities);

constexpr bool any(Capabilities /*can*/) { return true; }
constexpr bool affine(Capabilities can) { return can.affine; }
constexpr bool nonaffine(Capabilities can) { return !can.affine; }
constexpr bool smooth(Capabilities can) { return can.smooth; }
constexpr bool curved(Capabilities can) { return can.smooth && !can.affine; }
constexpr bool set_valued(Capabilities can) { return !can.smooth; }
constexpr bool staircase(Capabilities can) { return can.staircase; }
constexpr bool ridge(Capabilities can) { return can.of_prediction && !can.smooth; }
constexpr bool constraint(Capabilities can) { return can.constraint; }
constexpr bool irrational(Capabilities can) { return !can.rational; }

/// It has none of the forms that pivoting solves, and is known through its prox or its Jacobian.
constexpr bool general(Capabilities can) {
  return !can.affine && !can.staircase && !can.of_prediction;
}
constexpr bool general_curved(Capabilities can) { return general(can) && can.smooth; }
constexpr bool wall(Capabilities can) { return can.smooth_wall; }
/// It has kinks, and does not say where.
constexpr bool opaque(Capabilities can) { return general(can) && !can.smooth && !can.smooth_wall; }
constexpr bool opaque_constraint(Capabilities can) { return opaque(can) && can.constraint; }

/// Where a staircase rises along one coordinate: from −weight to weight, or without end at a wall.
template <class T>
struct Knot {
  T position;
  T weight = T(0);
  int wall = 0;  ///< −1 at the domain's lower end, and 1 at its upper end

  [[nodiscard]] bool excludes(const T& x) const {
    return (wall < 0 && ScalarTraits<T>::certainly_less(x, position)) ||
           (wall > 0 && ScalarTraits<T>::certainly_less(position, x));
  }

  /// Adds the values on the knot, times `scale`, to a range.
  void widen(Bounds<T>& range, const T& scale) const {
    if (wall < 0) range.lower.reset();
    if (wall > 0) range.upper.reset();
    if (range.lower) *range.lower -= scale * weight;
    if (range.upper) *range.upper += scale * weight;
  }
};

/// The relative error of one operation, which is 0 in fractions and in enclosures.
template <class T>
T rounding_unit() {
  if constexpr (ScalarTraits<T>::kRounds) return std::numeric_limits<T>::epsilon();
  return T(0);
}

}  // namespace proxcheck::terms
