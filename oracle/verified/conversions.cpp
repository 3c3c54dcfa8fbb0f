#include "oracle/verified/conversions.hpp"

namespace proxcheck::verified {

Ball ball_of(const Rational& x) {
  constexpr long kLargestExponent = 1000;
  constexpr mp_limb_t kLargestExactWhole = mp_limb_t{1} << (std::min(53, GMP_NUMB_BITS - 1));
  const mpq_srcptr value = x.backend().data();
  const mpz_srcptr top = mpq_numref(value);
  const mpz_srcptr bottom = mpq_denref(value);
  const auto is_short = [](mpz_srcptr whole) {
    return mpz_size(whole) <= 1 && mpz_getlimbn(whole, 0) <= kLargestExactWhole;
  };
  if (is_short(top) && is_short(bottom)) {
    const auto divisor = static_cast<double>(mpz_getlimbn(bottom, 0));
    const double quotient = mpz_sgn(top) * static_cast<double>(mpz_getlimbn(top, 0)) / divisor;
    return divisor == 1 ? Ball(quotient) : Ball::rounded(quotient, 0);
  }
  const long exponent =
      static_cast<long>(mpz_sizeinbase(top, 2)) - static_cast<long>(mpz_sizeinbase(bottom, 2));
  if (exponent > kLargestExponent) return Ball::whole_line();
  if (exponent < -kLargestExponent) return {0, kUnderflow};
  const double truncated = mpq_get_d(value);
  return {truncated, inflated(std::abs(truncated) * kEpsilon)};
}

Ball ball_of(const Real& x) {
  if (x.is_exact()) return ball_of(x.midpoint());
  return x.is_finite() ? hull(ball_of(x.lower()), ball_of(x.upper())) : Ball::whole_line();
}

Real real_of(const Ball& x) {
  if (!x.is_finite()) throw Unproven("anything of numbers so large or so ill-conditioned");
  return Real::from_double(x.middle).widened(Real::from_double(x.radius));
}

RealVector reals_of(const Balls& x) {
  RealVector reals(x.rows());
  for (Index j = 0; j < x.rows(); ++j) reals[j] = real_of(x[j]);
  return reals;
}

Enclosure nonnegative_enclosure_of(const Ball& x) {
  return {real_of(std::max(x.lower(), 0.0)).midpoint(), real_of(x.upper()).midpoint()};
}

}  // namespace proxcheck::verified
