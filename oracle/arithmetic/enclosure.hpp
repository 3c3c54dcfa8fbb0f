#pragma once

#include "oracle/arithmetic/real.hpp"

namespace proxcheck {

/// In bits. A result shows a longer fraction only by its leading digits.
constexpr std::size_t kLongestShownFraction = 1 << 15;

/// A result as plain data: the value lies in [lower, upper], and is known exactly if they are
/// equal.
struct Enclosure {
  Rational lower;
  Rational upper;

  static Enclosure of(const Real& x) { return {x.lower(), x.upper()}; }

  /// For a value that cannot be negative, though its ball may reach below zero.
  static Enclosure of_nonnegative(const Real& x) {
    return {std::max(x.lower(), Rational(0)), x.upper()};
  }

  [[nodiscard]] bool is_exact() const { return lower == upper; }
  [[nodiscard]] Rational midpoint() const { return (lower + upper) / 2; }
};

/// A value that is too large or too small to keep as a fraction: it lies in
/// [lower, upper]·10^exponent.
struct ScaledEnclosure {
  Integer lower;
  Integer upper;
  long exponent = 0;
};

}  // namespace proxcheck
