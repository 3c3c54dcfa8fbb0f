#include "src/multiprecision/rational.hpp"

#include <vector>

namespace proxcheck {

Rational fraction(long numerator, long denominator) { return Rational(numerator) / denominator; }

Rational power(const Rational& base, long exponent) {
  if (exponent < 0) return power(1 / base, -exponent);
  Rational result;
  const auto count = static_cast<unsigned long>(exponent);
  mpz_pow_ui(mpq_numref(result.backend().data()), mpq_numref(base.backend().data()), count);
  mpz_pow_ui(mpq_denref(result.backend().data()), mpq_denref(base.backend().data()), count);
  return result;
}

std::size_t bit_size(const Rational& x) {
  return mpz_sizeinbase(mpq_numref(x.backend().data()), 2) +
         mpz_sizeinbase(mpq_denref(x.backend().data()), 2);
}

Integer to_integer(const Rational& x, Rounding rounding) {
  if (rounding == Rounding::nearest) return to_integer(x + fraction(1, 2), Rounding::down);
  Integer result;
  const auto divide = rounding == Rounding::down ? mpz_fdiv_q : mpz_cdiv_q;
  divide(result.backend().data(), mpq_numref(x.backend().data()), mpq_denref(x.backend().data()));
  return result;
}

long decimal_exponent(const Rational& x) {
  // Each digit count may be one too high, so this starts at or above the answer.
  long exponent = static_cast<long>(mpz_sizeinbase(mpq_numref(x.backend().data()), 10)) -
                  static_cast<long>(mpz_sizeinbase(mpq_denref(x.backend().data()), 10)) + 1;
  const Rational size = abs(x);
  while (size < power(10, exponent)) --exponent;
  return exponent;
}

Rational round_to_digits(const Rational& x, int digits, Rounding rounding) {
  if (x == 0) return x;
  const Rational unit = power(10, decimal_exponent(x) + 1 - digits);
  return Rational(to_integer(x / unit, rounding)) * unit;
}

Rational simplest_between(const Rational& lower, const Rational& upper) {
  if (upper < 0) return -simplest_between(-upper, -lower);
  if (lower <= 0) return 0;
  // The continued fraction that both ends share, closed by the least term that fits.
  std::vector<Integer> terms;
  Rational low = lower;
  Rational high = upper;
  while (Rational(to_integer(low, Rounding::up)) > high) {
    const Rational whole(terms.emplace_back(to_integer(low, Rounding::down)));
    low = 1 / (std::exchange(high, 1 / (low - whole)) - whole);
  }
  Rational result(to_integer(low, Rounding::up));
  for (; !terms.empty(); terms.pop_back()) result = Rational(terms.back()) + 1 / result;
  return result;
}

}  // namespace proxcheck
