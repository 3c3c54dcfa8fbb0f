#pragma once

#include "src/terms/term.hpp"

namespace proxcheck {

/// Solves m = m0 + c·sigmoid(−m) for c ≥ 0. The equation's only inflection is at 0, so Newton's
/// method started there, or at the nearest point of [m0, m0+c], moves one way until rounding stops
/// it.
template <class T>
T logistic_margin(const T& m0, const T& c) {
  const bool rising = m0 + c / 2 > 0;
  T m = rising ? std::max(T(0), m0) : std::min(T(0), T(m0 + c));
  while (true) {
    const T weight = ScalarTraits<T>::sigmoid(-m);
    const T next = m - (m - m0 - c * weight) / (1 + c * weight * ScalarTraits<T>::sigmoid(m));
    if (!(rising ? next > m : next < m)) return m;
    m = next;
  }
}

namespace terms {

/// ℓ(t) = log(1 + e^(−yt)), of a prediction t and a label y.
struct Logistic {
  static constexpr std::string_view kKind = "logistic";
  static constexpr std::string_view kName = "a logistic loss";
  static constexpr Capabilities kCan{.smooth = true, .of_prediction = true};

  template <class T>
  static T slope(const T& y, const T& t) {
    return -y * ScalarTraits<T>::sigmoid(-y * t);
  }

  template <class T>
  static T implicit_slope(const T& y, const T& t0, const T& kappa) {
    if constexpr (ScalarTraits<T>::kRounds) {
      return -y * ScalarTraits<T>::sigmoid(-logistic_margin<T>(y * t0, kappa * y * y));
    } else {
      throw InputError("the resolvent of a logistic loss is not rational; use mp50 or mp100");
    }
  }

  template <class T>
  static T curvature(const T& y, const T& t) {
    const T s = slope(y, t);
    return -s * (y + s);
  }

  template <class T>
  static T greatest_curvature(const T& y) {
    return y * y / 4;
  }
};

}  // namespace terms
}  // namespace proxcheck
