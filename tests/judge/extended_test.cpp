#include "judge/steps/extended.hpp"

#include <cmath>
#include <vector>

#include <gtest/gtest.h>

#include "src/methods/sampler.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck::test {
namespace {

using judge::Extended;

/// Runs of ones and of zeros make ties and carries, and the exponents are near enough to overlap.
Extended any_extended(RandomStream& random) {
  std::uint64_t mantissa = random.below(3) == 0 ? random.bits() : 0;
  for (int run = 0; run < 3; ++run) mantissa ^= ~std::uint64_t{0} << random.below(64);
  const Extended size = ldexp(Extended(mantissa), static_cast<int>(random.below(80)) - 100);
  return random.below(2) == 0 ? size : -size;
}

Rational nearest_in_64_bits(const Rational& x) {
  const auto [mantissa, exponent] = round_to_bits(x, 64, -100000);
  return Rational(mantissa) * power(2, exponent);
}

bool is_same_number(double a, double b) {
  return std::isnan(a) ? std::isnan(b) : a == b && std::signbit(a) == std::signbit(b);
}

}  // namespace

TEST(Extended, RoundsEachOperationAsFractionsDo) {
  RandomStream random(1);
  for (int trial = 0; trial < 5000; ++trial) {
    const Extended a = any_extended(random);
    const Extended b = any_extended(random);
    const Rational p = to_rational(a);
    const Rational q = to_rational(b);
    ASSERT_EQ(to_rational(a + b), nearest_in_64_bits(p + q)) << p << " and " << q;
    ASSERT_EQ(to_rational(a - b), nearest_in_64_bits(p - q)) << p << " and " << q;
    ASSERT_EQ(to_rational(a * b), nearest_in_64_bits(p * q)) << p << " and " << q;
    if (q != 0) {
      ASSERT_EQ(to_rational(a / b), nearest_in_64_bits(p / q)) << p << " and " << q;
    }
    ASSERT_EQ(a < b, p < q) << p << " and " << q;
    ASSERT_EQ(static_cast<double>(a), round_to<double>(p)) << p;
  }
}

TEST(Extended, TreatsZerosInfinitiesAndNansAsDoublesDo) {
  using Double = std::numeric_limits<double>;
  std::vector<double> values{Double::quiet_NaN()};
  for (const double size : {0.0, Double::denorm_min(), 1.0, 2.0, Double::infinity()}) {
    values.insert(values.end(), {size, -size});
  }
  for (const double x : values) {
    for (const double y : values) {
      const Extended a = x;
      EXPECT_TRUE(is_same_number(static_cast<double>(a + y), x + y)) << x << " + " << y;
      EXPECT_TRUE(is_same_number(static_cast<double>(a * y), x * y)) << x << " * " << y;
      EXPECT_TRUE(is_same_number(static_cast<double>(a / y), x / y)) << x << " / " << y;
      EXPECT_TRUE((a <=> y) == (x <=> y)) << x << " <=> " << y;
    }
  }
}

TEST(Extended, HoldsTheSquareOfAnyDouble) {
  for (const Extended x : {std::numeric_limits<double>::max(), 0x1p-1074}) {
    EXPECT_TRUE(sqrt(x * x) == x);
  }
  EXPECT_TRUE(isinf(std::numeric_limits<Extended>::max() * 2));
  EXPECT_TRUE(isinf(exp(Extended(20000))));
  EXPECT_TRUE(exp(Extended(-20000)) == 0);
}

TEST(Extended, HasTheElementaryFunctions) {
  EXPECT_TRUE(sqrt(Extended(2)) == ldexp(Extended(0xb504f333f9de6484U), -63));
  EXPECT_TRUE(exp(Extended(1)) == ldexp(Extended(0xadf85458a2bb4a9bU), -62));
  EXPECT_TRUE(log(Extended(2)) == ldexp(Extended(0xb17217f7d1cf79acU), -64));
  EXPECT_TRUE(pow(Extended(10), -2) == Extended(1) / 100);
  EXPECT_TRUE(floor(Extended(-2.5)) == -3 && round(Extended(2.5)) == 3);
  EXPECT_EQ(static_cast<int>(Extended(-2.75)), -2);
  EXPECT_TRUE(isnan(sqrt(Extended(-1))));
}

}  // namespace proxcheck::test
