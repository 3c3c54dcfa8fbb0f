#include <gtest/gtest.h>

#include "oracle/constants/enclosed_resolvent.hpp"
#include "oracle/constants/similarity.hpp"
#include "tests/support/problems.hpp"

namespace proxcheck::test {
namespace {

PencilBuilder pencil_of(const ExactMatrix& g) {
  return [g] { return dense_pencil(to_real(g)); };
}

/// blockdiag(BᵢᵀBᵢ) − [BᵢᵀBⱼ]/n, written out.
ExactMatrix plain_average_similarity(const Problem& problem) {
  const Index d = problem.dimension();
  const Index n = std::ssize(problem.operators);
  ExactMatrix g = ExactMatrix::Zero(n * d, n * d);
  for (Index row = 0; row < n * d; ++row) {
    for (Index column = 0; column < n * d; ++column) {
      const ExactMatrix& left = at(problem.operators, row / d).matrix;
      const ExactMatrix& right = at(problem.operators, column / d).matrix;
      const Rational weight = (row / d == column / d ? 1 : 0) - fraction(1, n);
      for (Index k = 0; k < d; ++k)
        g(row, column) += weight * left(k, row % d) * right(k, column % d);
    }
  }
  return g;
}

}  // namespace

TEST(Semidefinite, HandlesZerosOnTheDiagonal) {
  EXPECT_EQ(is_semidefinite(pencil_of(ExactMatrix{{0, 1}, {1, 0}}), 0), Verdict::violated);
  EXPECT_EQ(is_semidefinite(pencil_of(ExactMatrix{{0, 1}, {1, 0}}), 1), Verdict::holds);
  EXPECT_EQ(is_semidefinite(pencil_of(ExactMatrix::Zero(3, 3)), 0), Verdict::holds);
}

TEST(Semidefinite, SeparatesValuesThatAgreeToHundredsOfDigits) {
  const ExactMatrix g{{2, q("1/3")}, {q("1/3"), 2}};
  EXPECT_EQ(is_semidefinite(pencil_of(g), q("7/3") - q("1e-400")), Verdict::violated);
  EXPECT_EQ(is_semidefinite(pencil_of(g), q("7/3")), Verdict::holds);
}

TEST(LargestEigenvalue, EnclosesTheGoldenRatioAtAnyScale) {
  for (const Rational& scale : {q("1"), q("1e-400"), q("1e400")}) {
    const Real value =
        largest_eigenvalue(pencil_of(ExactMatrix{{scale, scale}, {scale, 0}}), 33).value;
    const Rational lower = value.lower() / scale;
    const Rational upper = value.upper() / scale;
    EXPECT_LE(lower * lower, lower + 1);
    EXPECT_GE(upper * upper, upper + 1);
    EXPECT_LT(upper - lower, q("1e-32"));
  }
}

TEST(LargestEigenvalue, IsExactWhereItIsAShortFraction) {
  for (const auto& [g, wanted] : {std::pair{ExactMatrix{{2, q("1/3")}, {q("1/3"), 2}}, q("7/3")},
                                  {ExactMatrix{{-1, 1}, {1, -1}}, 0},
                                  {ExactMatrix::Identity(4, 4) * q("-0.1"), q("-0.1")}}) {
    const Real value = largest_eigenvalue(pencil_of(g), 33).value;
    EXPECT_TRUE(value.is_exact());
    EXPECT_EQ(value.midpoint(), wanted);
  }
}

// Whole values of t make blocks singular and indefinite.
TEST(Arrow, AgreesWithTheDenseMatrix) {
  RandomStream random(4);
  for (int trial = 0; trial < 60; ++trial) {
    const Index d = 1 + trial % 2;
    std::vector<Operator<Rational>> operators(2 + static_cast<std::size_t>(trial) % 3);
    for (Operator<Rational>& op : operators) {
      op = affine_operator<Rational>(any_point(random, d * d, 1).reshaped(d, d));
    }
    const auto problem = problem_of(operators);
    const PencilBuilder arrow = [&] { return average_similarity_pencil(*enclosed_sum(*problem)); };
    for (const char* t : {"0", "1/2", "1", "3/2", "2", "3", "4"}) {
      EXPECT_EQ(is_semidefinite(arrow, q(t)),
                is_semidefinite(pencil_of(plain_average_similarity(*problem)), q(t)))
          << trial << " at " << t;
    }
  }
}

}  // namespace proxcheck::test
