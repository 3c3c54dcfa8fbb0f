#include "oracle/arithmetic/real.hpp"

#include <gtest/gtest.h>

#include "tests/support/problems.hpp"

namespace proxcheck::test {

TEST(Real, StaysExactWhileItIsShort) {
  const ArithmeticScope scope({.precision = 64, .exact_bits = 40});
  const Real third = Real(1) / 3;
  EXPECT_EQ((third + third * third).midpoint(), fraction(4, 9));
  EXPECT_FALSE(raised(third, 40).is_exact());
  EXPECT_TRUE(sqrt(Real(fraction(9, 4))).is_exact());
}

TEST(Real, EnclosesTheRationalResult) {
  const ArithmeticScope scope({.precision = 53, .exact_bits = 12});
  RandomStream random(1);
  for (int trial = 0; trial < 200; ++trial) {
    Rational exact = 1;
    Real enclosed = 1;
    for (int step = 0; step < 12; ++step) {
      const Rational operand = (any_whole(random, 50) + fraction(1, 2)) / 7;
      exact = step % 3 == 0   ? exact - operand
              : step % 3 == 1 ? exact * operand
                              : exact / operand + 1;
      enclosed = step % 3 == 0   ? enclosed - operand
                 : step % 3 == 1 ? enclosed * operand
                                 : enclosed / operand + 1;
    }
    EXPECT_LE(enclosed.lower(), exact);
    EXPECT_GE(enclosed.upper(), exact);
  }
}

TEST(Real, NeverDecidesAnOverlap) {
  const Real two = sqrt(Real(2)) * sqrt(Real(2));
  EXPECT_EQ(at_most(two, 2), Verdict::undecided);
  EXPECT_EQ(equal(two, two), Verdict::undecided);
  EXPECT_EQ(at_most(two, q("2.000000000000000000001")), Verdict::holds);
  EXPECT_EQ(at_most(two, q("1.999999999999999999999")), Verdict::violated);
  EXPECT_EQ(ScalarTraits<Real>::indicator(two - 2).sign(), std::nullopt);
}

TEST(Real, DivisionByWhatMayBeZeroProvesNothing) {
  for (const Real& zero : {Real(0), sqrt(Real(2)) - sqrt(Real(2))}) {
    const Real quotient = Real(1) / zero;
    EXPECT_EQ(at_most(quotient, 0), Verdict::undecided);
    EXPECT_EQ(at_most(0, quotient), Verdict::undecided);
    EXPECT_THROW(static_cast<void>(quotient.upper()), Imprecise);
  }
}

TEST(Decide, ClimbsToFractionsForAnEquality) {
  const Real x = fraction(10, 7);
  EXPECT_EQ(decide([&] { return equal(raised(x, 100), power(fraction(10, 7), 100)); }),
            Verdict::holds);
  EXPECT_EQ(decide([] { return equal(exp(log(Real(3))), 3); }), Verdict::undecided);
}

TEST(Decide, GivesUpAtTheWorkLimit) {
  const auto endless = []() -> Verdict {
    const ArithmeticScope scope({.work = 1000});
    for (Real x = 1;; x += 1) {
    }
  };
  EXPECT_EQ(decide(endless), Verdict::undecided);
}

}  // namespace proxcheck::test
