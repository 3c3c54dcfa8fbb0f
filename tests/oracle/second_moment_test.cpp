#include "oracle/expectation/second_moment.hpp"

#include <gtest/gtest.h>

#include "tests/support/problems.hpp"

namespace proxcheck::test {

// More draws than one batch holds. Entries vanish at random, and one in every draw.
TEST(SecondMomentMap, AsAMatrixGivesTheMeanOfTheProducts) {
  constexpr Index kOrder = 3;
  constexpr long kDraws = 150;
  const ArithmeticScope scope({.precision = 64, .exact_bits = 1024});
  RandomStream random(1);
  const ExactMatrix s{{2, -1, 5}, {-1, 3, 7}, {5, 7, -4}};
  ExactMatrix mean = ExactMatrix::Zero(kOrder, kOrder);
  std::vector<Transition<Real>> transitions;
  for (long draw = 1; draw <= kDraws; ++draw) {
    ExactMatrix t(kOrder, kOrder);
    for (Index j = 0; j < kOrder; ++j) t.col(j) = any_point(random, kOrder, 1);
    t(1, 2) = 0;
    const Rational probability = fraction(2 * draw, kDraws * (kDraws + 1));
    transitions.push_back({probability, to_real(t)});
    for (Index j = 0; j < kOrder; ++j) {
      const ExactVector row = t.row(j).transpose();
      mean.col(j) += product(t, product(s, row)) * probability;
    }
  }
  const auto lower_triangle = [](const ExactMatrix& a) {
    return point({a(0, 0), a(1, 0), a(1, 1), a(2, 0), a(2, 1), a(2, 2)});
  };
  const RealVector image =
      product(SecondMomentMap<Real>(transitions).as_matrix(), to_real(lower_triangle(s)));
  ASSERT_TRUE(is_exact(image));
  EXPECT_EQ(midpoint(image), lower_triangle(mean));
}

}  // namespace proxcheck::test
