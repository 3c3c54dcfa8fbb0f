#pragma once

#include <boost/multiprecision/eigen.hpp>
#include <boost/multiprecision/gmp.hpp>

#include "src/error.hpp"
#include "src/linear_algebra.hpp"

namespace proxcheck {

// Expression templates are off: with `auto` they keep references to temporaries.
using Integer =
    boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;
using Rational = boost::multiprecision::number<boost::multiprecision::gmp_rational,
                                               boost::multiprecision::et_off>;

template <>
struct ScalarTraits<Rational> {
  static constexpr bool kRounds = false;

  static bool certainly_less(const Rational& a, const Rational& b) { return a < b; }
  static Rational indicator(const Rational& x) { return x > 0 ? 1 : 0; }
  static int pivot_quality(const Rational& x) { return x == 0 ? 0 : 1; }
  [[noreturn]] static Rational sigmoid(const Rational& /*x*/) {
    throw InputError("the gradient of a logistic loss is not rational; use mp50 or mp100");
  }
};

/// numerator/denominator in lowest terms, for a denominator that is not zero.
Rational fraction(long numerator, long denominator);

Rational power(const Rational& base, long exponent);

/// Bits in the numerator and denominator together.
std::size_t bit_size(const Rational& x);

enum class Rounding { down, nearest, up };

Integer to_integer(const Rational& x, Rounding rounding);

/// The e with 10ᵉ ≤ |x| < 10ᵉ⁺¹, for x ≠ 0.
long decimal_exponent(const Rational& x);

/// x rounded to so many significant decimal digits.
Rational round_to_digits(const Rational& x, int digits, Rounding rounding);

/// The fraction of least denominator in [lower, upper].
Rational simplest_between(const Rational& lower, const Rational& upper);

namespace terms {
class Evaluator;
enum class Ask;
/// How a listed term answers in this scalar.
Vector<Rational> unrounded(const Evaluator& evaluator, Ask ask, const Vector<Rational>& x,
                           const Rational& step);
}  // namespace terms

}  // namespace proxcheck
