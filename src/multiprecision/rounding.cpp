#include "src/multiprecision/rounding.hpp"

#include <algorithm>

namespace proxcheck {

Dyadic round_to_bits(const Rational& x, int bits, long least_exponent) {
  if (x == 0) return {};
  const Integer top = abs(numerator(x));
  const Integer bottom = denominator(x);
  long leading = static_cast<long>(msb(top)) - static_cast<long>(msb(bottom));
  if (leading >= 0 ? top < (bottom << leading) : (top << -leading) < bottom) --leading;
  const long exponent = std::max(leading + 1 - bits, least_exponent);
  const Integer divisor = bottom << std::max(exponent, 0L);
  Integer mantissa;
  Integer remainder;
  divide_qr(top << std::max(-exponent, 0L), divisor, mantissa, remainder);
  const int excess = (2 * remainder).compare(divisor);
  if (excess > 0 || (excess == 0 && bit_test(mantissa, 0))) ++mantissa;
  return {x < 0 ? -mantissa : mantissa, exponent};
}

}  // namespace proxcheck
