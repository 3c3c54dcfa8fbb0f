#include "oracle/verified/double_ball.hpp"

#include <numbers>

namespace proxcheck::verified {

Ball sigmoid(const Ball& x) {
  constexpr int kTerms = 14;
  constexpr double kRemainder = 1e-18;  // of the series, for |r| ≤ 0.36
  constexpr double kFar = 300;
  static const Ball log2(std::numbers::ln2, kEpsilon / 8);
  if (!x.is_finite()) return {0.5, 0.5};
  const double distance = std::min(std::abs(x.middle), kFar);
  const double halvings = std::nearbyint(distance / log2.middle);
  const Ball r = log2 * halvings - distance;
  double series = 1;
  for (int k = kTerms; k > 0; --k) series = 1 + series * (r.middle / k);
  // Each level rounds three times, and damps the errors within it by 0.36/k. The slope is below 2.
  const Ball error(0, inflated(4 * kEpsilon + kRemainder + 2 * r.radius));
  const Ball small = (error + series) * std::ldexp(1.0, -static_cast<int>(halvings));
  Ball value = (x.middle < 0 ? small : Ball(1)) / (small + 1);
  if (distance == kFar) value += Ball(0, small.upper());
  // The slope is at most 1/4, and at most e^(−|x|).
  const double slope = x.radius < 1 ? std::min(0.25, 3 * small.upper()) : 0.25;
  return value + Ball(0, inflated(slope * x.radius));
}

}  // namespace proxcheck::verified
