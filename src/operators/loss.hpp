#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "src/error.hpp"
#include "src/linear_algebra.hpp"

namespace proxcheck {

/// As functions of t, with label y: (t−y)²/2, log(1+e^(−yt)) and max(0, 1−yt).
enum class LossKind { squared, logistic, hinge };

template <class T>
struct Feature {
  Index column;
  T value;
};

/// The loss of a linear model, x ↦ ℓ(features·x). Features are sparse, in increasing column order.
template <class T>
struct Loss {
  LossKind kind = LossKind::squared;
  std::vector<Feature<T>> features;
  T label = T(0);

  [[nodiscard]] T predict(const Vector<T>& x) const {
    T t(0);
    for (const auto& [column, value] : features) t += value * x[column];
    return t;
  }

  /// out += scale·features.
  void add_features(const T& scale, Vector<T>& out) const {
    for (const auto& [column, value] : features) out[column] += scale * value;
  }

  [[nodiscard]] Vector<T> dense_features(Index dimension) const {
    Vector<T> dense = Vector<T>::Zero(dimension);
    for (const auto& [column, value] : features) dense[column] = value;
    return dense;
  }

  [[nodiscard]] T squared_norm() const {
    T sum(0);
    for (const auto& feature : features) sum += feature.value * feature.value;
    return sum;
  }

  /// The least-norm member of ∂ℓ(t).
  [[nodiscard]] T slope(const T& t) const {
    if (kind == LossKind::squared) return t - label;
    if (kind == LossKind::logistic) return -label * ScalarTraits<T>::sigmoid(-label * t);
    return -label * ScalarTraits<T>::indicator(T(1) - label * t);
  }
};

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

/// The s with s ∈ ∂ℓ(t0 − κs), for κ ≥ 0: what is left of a resolvent in one unknown.
template <class T>
T implicit_slope(const Loss<T>& loss, const T& t0, const T& kappa) {
  const T& y = loss.label;
  if (loss.kind == LossKind::squared) return (t0 - y) / (1 + kappa);
  const T curvature = kappa * y * y;
  if (loss.kind == LossKind::hinge) {
    const T shortfall = 1 - y * t0;
    if (shortfall <= 0) return T(0);
    return shortfall >= curvature ? T(-y) : T(-y * shortfall / curvature);
  }
  if constexpr (ScalarTraits<T>::kRounds) {
    return -y * ScalarTraits<T>::sigmoid(-logistic_margin<T>(y * t0, curvature));
  } else {
    throw InputError("the resolvent of a logistic loss is not rational; use mp50 or mp100");
  }
}

}  // namespace proxcheck
