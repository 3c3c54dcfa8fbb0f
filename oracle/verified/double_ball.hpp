#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>

#include "src/scalar.hpp"

// Enclosures in double. They assume IEEE 754 rounding to nearest and nothing else: sums may be
// taken in any order, products may be fused, and results may underflow. An overflow gives a ball
// that is not finite, of which nothing is certain. docs/large-problems.md has the bounds.
namespace proxcheck::verified {

/// One operation errs by at most half of this, relative to its result, unless it underflows.
constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

/// More than all the underflows of any computation, and large enough that its square is normal.
constexpr double kUnderflow = 0x1p-500;

/// A sum of products, each of which passes through at most `operations` roundings, errs by at most
/// this times the sum of their sizes, plus kUnderflow.
constexpr double rounding_of(std::ptrdiff_t operations) {
  return static_cast<double>(operations + 2) * kEpsilon;
}

/// At least the exact value of such a sum of terms that are not negative.
inline double inflated(double computed, std::ptrdiff_t operations = 4) {
  return computed * (1 + rounding_of(operations)) + kUnderflow;
}

/// A real number within `radius` of `middle`.
struct Ball {
  double middle = 0;
  double radius = 0;

  Ball() = default;
  Ball(double center, double reach = 0)  // NOLINT(google-explicit-constructor): it loses nothing
      : middle(center), radius(reach) {}

  /// The result of one rounded operation on middles, with the effect of the operands' radii.
  static Ball rounded(double result, double inherited) {
    return {result, inflated(inherited + std::abs(result) * (kEpsilon / 2))};
  }
  static Ball whole_line() { return {0, std::numeric_limits<double>::infinity()}; }
  static Ball between(double lower, double upper) {
    const double center = lower / 2 + upper / 2;
    return {center, inflated(std::max(upper - center, center - lower))};
  }

  [[nodiscard]] bool is_finite() const { return std::isfinite(middle) && std::isfinite(radius); }

  /// These three are never NaN.
  [[nodiscard]] double upper() const {
    return is_finite() ? middle + inflated(radius + std::abs(middle) * kEpsilon)
                       : std::numeric_limits<double>::infinity();
  }
  [[nodiscard]] double lower() const { return -Ball(-middle, radius).upper(); }
  [[nodiscard]] double size() const { return Ball(std::abs(middle), radius).upper(); }

  [[nodiscard]] bool may_be_zero() const { return lower() <= 0 && upper() >= 0; }

  friend Ball operator-(const Ball& a) { return {-a.middle, a.radius}; }
  friend Ball operator+(const Ball& a, const Ball& b) {
    return rounded(a.middle + b.middle, a.radius + b.radius);
  }
  friend Ball operator-(const Ball& a, const Ball& b) { return a + -b; }
  friend Ball operator*(const Ball& a, const Ball& b) {
    return rounded(a.middle * b.middle,
                   std::abs(a.middle) * b.radius + a.radius * (std::abs(b.middle) + b.radius));
  }
  friend Ball operator/(const Ball& a, const Ball& b) {
    const double least = Ball(std::abs(b.middle), b.radius).lower();
    if (least <= 0) return whole_line();
    const double quotient = a.middle / b.middle;
    return rounded(quotient, inflated(a.radius + inflated(std::abs(quotient)) * b.radius) / least);
  }
  Ball& operator+=(const Ball& other) { return *this = *this + other; }
};

inline Ball squared(const Ball& a) { return a * a; }
inline Ball hull(const Ball& a, const Ball& b) {
  return Ball::between(std::min(a.lower(), b.lower()), std::max(a.upper(), b.upper()));
}
inline Ball max(const Ball& a, const Ball& b) {
  return Ball::between(std::max(a.lower(), b.lower()), std::max(a.upper(), b.upper()));
}
inline Ball min(const Ball& a, const Ball& b) { return -max(-a, -b); }

/// For a number known not to be negative, though its ball may reach below zero.
inline Ball sqrt(const Ball& a) {
  return hull(Ball::rounded(std::sqrt(std::max(a.lower(), 0.0)), 0),
              Ball::rounded(std::sqrt(a.upper()), 0));
}

/// 1/(1+e^(−x)). It is summed here, because no C library promises a bound for its own `exp`.
Ball sigmoid(const Ball& x);

}  // namespace proxcheck::verified

/// With this the losses of src/terms/ give their slopes and curvatures as balls.
template <>
struct proxcheck::ScalarTraits<proxcheck::verified::Ball> {
  using Ball = verified::Ball;
  static constexpr bool kRounds = false;

  static Ball indicator(const Ball& x) {
    return x.may_be_zero() ? Ball(0.5, 0.5) : Ball(x.middle > 0 ? 1 : 0);
  }
  static Ball sigmoid(const Ball& x) { return verified::sigmoid(x); }
};
