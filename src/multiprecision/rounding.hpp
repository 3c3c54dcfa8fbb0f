#pragma once

#include <cmath>
#include <limits>

#include "src/multiprecision/rational.hpp"

namespace proxcheck {

/// mantissa·2^exponent.
struct Dyadic {
  Integer mantissa;
  long exponent = 0;
};

/// x rounded to nearest, ties to even, to `bits` bits and to a multiple of 2^least_exponent.
Dyadic round_to_bits(const Rational& x, int bits, long least_exponent);

/// The nearest value of the floating-point type T, subnormals included. GMP's own truncates.
template <class T>
T round_to(const Rational& x) {
  if constexpr (std::is_same_v<T, Rational>) {
    return x;
  } else {
    using Limits = std::numeric_limits<T>;
    using std::ldexp;
    const auto [mantissa, exponent] =
        round_to_bits(x, Limits::digits, static_cast<long>(Limits::min_exponent) - Limits::digits);
    // Every partial sum is a prefix of the mantissa, so it is exact in T.
    T value(0);
    const Integer size = abs(mantissa);
    for (long shift = Limits::digits / 16 * 16; shift >= 0; shift -= 16) {
      const Integer word = (size >> shift) & 0xffff;
      value = value * 65536 + static_cast<T>(word.convert_to<int>());
    }
    return ldexp(mantissa < 0 ? T(-value) : value, static_cast<int>(exponent));
  }
}

/// The exact value of a finite floating-point number.
template <class T>
Rational to_rational(const T& x) {
  using std::floor;
  using std::frexp;
  using std::isfinite;
  if (!isfinite(x)) throw InputError("a value is not finite");
  int exponent = 0;
  T rest = frexp(x < 0 ? T(-x) : x, &exponent);
  Integer mantissa;
  for (; rest != 0; exponent -= 16) {
    rest *= 65536;
    const T word = floor(rest);
    mantissa = (mantissa << 16) + static_cast<int>(word);
    rest -= word;
  }
  return Rational(x < 0 ? -mantissa : mantissa) * power(2, exponent);
}

}  // namespace proxcheck
