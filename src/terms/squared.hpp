#pragma once

#include "src/terms/term.hpp"

namespace proxcheck::terms {

/// ℓ(t) = (t − y)²/2, of a prediction t and a label y.
struct Squared {
  static constexpr std::string_view kKind = "squared";
  static constexpr std::string_view kName = "a squared loss";
  static constexpr Capabilities kCan{
      .affine = true, .smooth = true, .of_prediction = true, .rational = true};

  template <class T>
  static T slope(const T& y, const T& t) {
    return t - y;
  }

  template <class T>
  static T implicit_slope(const T& y, const T& t0, const T& kappa) {
    return (t0 - y) / (1 + kappa);
  }

  template <class T>
  static T greatest_curvature(const T& /*y*/) {
    return T(1);
  }
};

}  // namespace proxcheck::terms
