#include <cmath>
#include <limits>

#include <gtest/gtest.h>

#include "src/multiprecision/rounding.hpp"
#include "tests/support/problems.hpp"

namespace proxcheck::test {

TEST(ParseNumber, ReadsEveryFormExactly) {
  EXPECT_EQ(q("0.1"), fraction(1, 10));
  EXPECT_EQ(q("010"), 10);
  EXPECT_EQ(q("-2/4"), fraction(-1, 2));
  EXPECT_EQ(q("+1.5E-3"), fraction(3, 2000));
  EXPECT_EQ(q(".5"), fraction(1, 2));
  EXPECT_EQ(q("0x1.8p-2"), fraction(3, 8));
}

TEST(ParseNumber, RefusesWhatIsNoNumber) {
  for (const char* text : {"", "-", "1/0", "1 2", "1/-2", "1.5/2", "1e", "0x", "nan", "inf", "--1",
                           "1e999999999", "1,5"}) {
    EXPECT_THROW(q(text), InputError) << text;
  }
}

TEST(DecimalText, RoundsInTheDirectionAsked) {
  EXPECT_EQ(decimal_text(fraction(1, 3), 3, Rounding::down), "0.333");
  EXPECT_EQ(decimal_text(fraction(1, 3), 3, Rounding::up), "0.334");
  EXPECT_EQ(decimal_text(fraction(-1, 3), 3, Rounding::down), "-0.334");
  EXPECT_EQ(decimal_text(q("999.9"), 3, Rounding::up), "1000");
  EXPECT_EQ(decimal_text(q("1.25e-40"), 9), "1.25e-40");
  EXPECT_EQ(exact_text(q("0.000123")), "0.000123");
  EXPECT_EQ(exact_text(fraction(22, 7)), "22/7");
}

TEST(ShortText, RoundsALongNumberAndNeverCutsIt) {
  EXPECT_EQ(short_text(fraction(22, 7)), "22/7");
  EXPECT_EQ(short_text(fraction(2, 3) + q("1e-50")), "about 0.66666666666666666667");
  EXPECT_EQ(short_text(q("-3e70") - 1), "about -3e70");
}

TEST(SimplestBetween, FindsTheLeastDenominator) {
  EXPECT_EQ(simplest_between(q("3.1415"), q("3.1416")), fraction(333, 106));
  EXPECT_EQ(simplest_between(q("-0.34"), q("-0.33")), fraction(-1, 3));
  EXPECT_EQ(simplest_between(q("-1"), q("5")), 0);
  EXPECT_EQ(simplest_between(fraction(5, 7), fraction(5, 7)), fraction(5, 7));
}

TEST(RoundTo, AgreesWithTheCompilersLiterals) {
  EXPECT_EQ(round_to<double>(q("0.1")), 0.1);
  EXPECT_EQ(round_to<float>(q("-0.1")), -0.1F);
  EXPECT_EQ(round_to<double>(q("9007199254740993")), 9007199254740992.0);
  EXPECT_EQ(round_to<double>(q("9007199254740995")), 9007199254740996.0);
  EXPECT_EQ(round_to<double>(q("7.4e-324")), std::numeric_limits<double>::denorm_min());
  EXPECT_EQ(round_to<double>(q("2.4e-324")), 0.0);
  EXPECT_TRUE(std::isinf(round_to<float>(q("1e39"))));
  EXPECT_EQ(to_rational(-0.375), fraction(-3, 8));
  EXPECT_THROW(to_rational(std::nan("")), InputError);
}

}  // namespace proxcheck::test
