#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>
#include <vector>

#include "judge/steps/extended.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck::judge {

/// The scalar that steps are recomputed in. Its rounding is 1/2048 of a double's, and its range
/// holds the square of any double. It runs in hardware on x86, and gives the same bits elsewhere.
using Wide = std::conditional_t<std::numeric_limits<long double>::digits == Extended::kBits,
                                long double, Extended>;

// Wide may be a class, so these are called without `std::`.
// NOLINTBEGIN(misc-unused-using-decls)
using std::abs, std::isfinite, std::ldexp, std::pow, std::round, std::sqrt;
// NOLINTEND(misc-unused-using-decls)

using WideVector = Vector<Wide>;

constexpr Wide kUnbounded = std::numeric_limits<Wide>::infinity();

inline Wide widened(const Rational& x) { return round_to<Wide>(x); }

inline double narrowed(Wide x) {
  constexpr Wide kLargest = std::numeric_limits<double>::max();
  return static_cast<double>(isfinite(x) ? std::clamp(x, -kLargest, kLargest) : x);
}

inline std::vector<double> narrowed(const WideVector& x) {
  std::vector<double> values;
  for (const Wide value : x) values.push_back(narrowed(value));
  return values;
}

/// What is known of a vector in the judged program: each coordinate to within its radius.
struct Estimate {
  WideVector value{};
  WideVector radius{};

  /// Grows just enough to contain the other as well.
  void cover(const Estimate& other) {
    for (Index j = 0; j < value.size(); ++j) {
      const Wide gap = other.value[j] - value[j];
      const Wide low = std::min(-radius[j], gap - other.radius[j]);
      const Wide high = std::max(radius[j], gap + other.radius[j]);
      value[j] += (low + high) / 2;
      radius[j] = (high - low) / 2;
    }
  }

  /// Takes each coordinate from the other estimate of the same vector, if it is tighter there.
  void tighten(const Estimate& other) {
    for (Index j = 0; j < value.size(); ++j) {
      if (!(other.radius[j] < radius[j])) continue;
      value[j] = other.value[j];
      radius[j] = other.radius[j];
    }
  }
};

}  // namespace proxcheck::judge
