#include <gmock/gmock.h>

#include "oracle/arithmetic/ball_kernels.hpp"
#include "oracle/constants/enclosed_resolvent.hpp"
#include "oracle/expectation/expectation.hpp"
#include "src/schemes/registry.hpp"
#include "tests/fast/support.hpp"

namespace proxcheck::fast_tests {
namespace {

bool encloses(const Real& ball, const Rational& value) {
  return ball.lower() <= value && value <= ball.upper();
}

std::vector<Moments> moments_of(const Problem& problem, const Method& method, std::uint64_t steps,
                                const Arithmetic& arithmetic) {
  const ArithmeticScope scope(arithmetic);
  std::vector<Moments> all;
  expect_by_recursion({{enclosed_sum(problem), &method, 1, fraction(1, 4)},
                       {point(1, 2)},
                       {RealVector(2), fraction(1, 3)},
                       steps},
                      [&](std::uint64_t /*k*/, const Moments& moments) {
                        all.push_back(moments);
                        return true;
                      });
  return all;
}

TEST(LongExpectation, EnclosesTheFractionsOfThePlainRecursion) {
  for (const Method& method : {Method::of<Sppm>(), Method::of<LSvrp>()}) {
    const auto exact = moments_of(turning_problem(), method, 70, {64, 1 << 20});
    const auto balls = moments_of(turning_problem(), method, 70, {40, 0});
    ASSERT_EQ(balls.size(), 71);
    for (std::size_t k = 0; k < balls.size(); ++k) {
      ASSERT_TRUE(exact[k].lyapunov.is_exact());
      EXPECT_TRUE(encloses(balls[k].distance2, exact[k].distance2.lower())) << k;
      EXPECT_TRUE(encloses(balls[k].lyapunov, exact[k].lyapunov.lower())) << k;
      EXPECT_TRUE(balls[k].lyapunov.has_digits(5)) << k;
    }
  }
}

TEST(LongExpectation, KeepsThirtyDigitsForTwentyThousandTurningSteps) {
  // Every draw divides ‖x‖² by (1 + 1/10)² + 1 = 221/100.
  const Problem problem = uniform_sum<Rational>(
      {turning(fraction(1, 10), 1, point(0, 0)), turning(fraction(1, 10), 1, point(0, 0))});
  const auto all = moments_of(problem, Method::of<Sppm>(), 20'000, {192, 64});
  for (const std::size_t k : {1U, 255U, 256U, 257U, 12'345U, 20'000U}) {
    EXPECT_TRUE(encloses(all[k].distance2, 5 * power(fraction(100, 221), static_cast<long>(k))));
    EXPECT_TRUE(all[k].distance2.has_digits(30)) << k;
  }
}

TEST(BallKernels, ADotProductMixesFractionsAndBalls) {
  const ArithmeticScope scope({.precision = 30, .exact_bits = 64});
  constexpr Index kLength = 200;
  RealMatrix a(2, kLength);
  RealVector b(kLength);
  Rational exact = 7;
  for (Index k = 0; k < kLength; ++k) {
    const Rational left = fraction(k % 11 - 5, 3);
    const Rational right = fraction(1, k + 1);
    a(1, k) = k % 5 == 0 ? Real(left) : Real(left).widened(fraction(1, 1'000'000));
    b[k] = Real(right).widened(fraction(1, 1'000'000));
    exact += left * right;
  }
  Real sum = 7;
  add_dot(sum, row_of(a, 1), {b.data()}, kLength);
  EXPECT_TRUE(encloses(sum, exact));
  EXPECT_TRUE(sum.has_digits(2));
}

TEST(BallKernels, TheRadiusOfABoxIsItsHalfDiagonal) {
  RealVector x(3);
  x << Real(1).widened(3), fraction(1, 3), Real(-2).widened(4);
  const Real radius = take_radius(x);
  EXPECT_GE(radius.lower(), 5);
  EXPECT_LT(radius.upper(), fraction(5001, 1000));
  EXPECT_EQ(x[0].lower(), x[0].upper());
  EXPECT_TRUE(x[1].is_exact());
}

}  // namespace
}  // namespace proxcheck::fast_tests
