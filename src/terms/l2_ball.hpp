#pragma once

#include "src/terms/term.hpp"

namespace proxcheck::terms {

/// The normal cone of the ball ‖x‖ ≤ radius.
template <class T>
struct L2Ball {
  static constexpr std::string_view kKind = "l2-ball";
  static constexpr std::string_view kName = "an l2 ball";
  static constexpr Capabilities kCan{.prox = true, .constraint = true};

  T radius = T(1);

  static void for_each_key(auto&& visit, auto&... term) { visit(Key{"radius"}, term.radius...); }

  void add_element(const Vector<T>& /*x*/, Vector<T>& /*out*/) const {}

  void prox(const Vector<T>& z, const T& /*step*/, Vector<T>& x) const {
    using std::max;
    x = z * T(radius / max(length(z), radius));
  }

  [[nodiscard]] Matrix<T> prox_jacobian(const Vector<T>& z, const T& /*step*/) const {
    Matrix<T> jacobian = Matrix<T>::Identity(z.size(), z.size());
    const T size = length(z);
    for (Index j = 0; j < z.size() && radius < size; ++j) {
      for (Index i = 0; i < z.size(); ++i) {
        jacobian(i, j) = (jacobian(i, j) - z[i] / size * (z[j] / size)) * (radius / size);
      }
    }
    return jacobian;
  }

  /// A projection that was rounded counts as inside.
  [[nodiscard]] bool excludes(const Vector<T>& x) const {
    if constexpr (ScalarTraits<T>::kRounds) {
      return wall_gap(x) > radius * rounding_unit<T>() * T(2 * x.size() + 2);
    } else {
      return ScalarTraits<T>::certainly_less(radius * radius, squared_length(x));
    }
  }

  /// To the nearest point of the ball, or in fractions to some point of it.
  void confine(Vector<T>& x) const {
    if constexpr (ScalarTraits<T>::kRounds) {
      prox(Vector<T>(x), T(1), x);
    } else {
      while (excludes(x)) x /= T(2);
    }
  }

  /// The distance to the wall, which is negative inside.
  [[nodiscard]] T wall_gap(const Vector<T>& x) const { return length(x) - radius; }

  /// On the wall, the term's values are the multiples of this that point outwards.
  [[nodiscard]] Vector<T> normal(const Vector<T>& x) const { return x; }

  /// The reflection of an axis in the plane across x, since that is rational.
  void move_onto_seam(Index j, Vector<T>& x) const {
    if (x[j] != 0)
      x *= T(-2 * x[j] / squared_length(x));
    else
      x.setZero();
    x[j] += 1;
    x *= radius;
  }
};

}  // namespace proxcheck::terms
