#pragma once

#include <cmath>

namespace proxcheck {

/// What operators need of a scalar beyond + − × ÷. The default suits floating-point types.
template <class T>
struct ScalarTraits {
  static constexpr bool kRounds = true;

  static bool certainly_less(const T& a, const T& b) { return a < b; }

  /// 1 where x > 0, and 0 elsewhere.
  static T indicator(const T& x) { return T(x > 0 ? 1 : 0); }

  /// Ranks candidate pivots. Zero marks one that cannot be divided by.
  static T pivot_quality(const T& x) {
    using std::abs;
    return abs(x);
  }

  /// 1/(1+e^(−x)), without overflow.
  static T sigmoid(const T& x) {
    using std::abs;
    using std::exp;
    const T small = exp(-abs(x));
    return (x < 0 ? small : T(1)) / (1 + small);
  }
};

}  // namespace proxcheck
