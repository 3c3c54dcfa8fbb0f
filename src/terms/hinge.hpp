#pragma once

#include "src/terms/term.hpp"

namespace proxcheck::terms {

/// ℓ(t) = max(0, 1 − yt), of a prediction t and a label y.
struct Hinge {
  static constexpr std::string_view kKind = "hinge";
  static constexpr std::string_view kName = "a hinge loss";
  static constexpr Capabilities kCan{.of_prediction = true, .prox = true, .rational = true};

  template <class T>
  static T slope(const T& y, const T& t) {
    return -y * ScalarTraits<T>::indicator(T(1) - y * t);
  }

  template <class T>
  static T implicit_slope(const T& y, const T& t0, const T& kappa) {
    const T width = kappa * y * y;
    const T shortfall = 1 - y * t0;
    if (shortfall <= 0) return T(0);
    return shortfall >= width ? T(-y) : T(-y * shortfall / width);
  }

  template <class T>
  static T greatest_curvature(const T& /*y*/) {
    return T(0);
  }

  /// The c for which the kink is at ct = 1. The slope is −c before it, and 0 beyond.
  template <class T>
  static const T& kink_scale(const T& y) {
    return y;
  }
};

}  // namespace proxcheck::terms
