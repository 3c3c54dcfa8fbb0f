#include "oracle/constants/analysis.hpp"

#include <gtest/gtest.h>

#include "oracle/constants/enclosed_resolvent.hpp"
#include "oracle/constants/value_set.hpp"
#include "tests/support/problems.hpp"

namespace proxcheck::test {
namespace {

Operator<Rational> in_box(Operator<Rational> op, const Rational& lower, const Rational& upper) {
  op.box = {{lower, upper}};
  return op;
}

RealVector enclosed_resolvent(const Operator<Rational>& op, const Rational& gamma,
                              const ExactVector& z) {
  RealVector x;
  enclosed_family(enclosed_sum(*problem_of({op})), gamma)->resolvent(0, to_real(z), x);
  return x;
}

}  // namespace

TEST(Analysis, FindsTheConstantsOfTwoLines) {
  const Analysis analysis(problem_of({line(1, 2), line(3, -6)}));
  EXPECT_EQ(midpoint(*analysis.solution().value), point({1}));
  EXPECT_EQ(analysis.monotonicity().value->mu.lower, 1);
  EXPECT_EQ(analysis.lipschitz().value->upper, 3);
  EXPECT_EQ(analysis.selections().value->sigma2.midpoint(), 9);
  EXPECT_EQ(analysis.delta2().value->upper, 1);
  EXPECT_EQ(analysis.delta_tilde2().value->upper, 5);
  EXPECT_EQ(analysis.delta_tilde2().value->admits(5 - q("1e-60")), Verdict::violated);
}

TEST(Analysis, FindsTheConstantsOfThePapersExample) {
  const Analysis analysis(
      problem_of({with_abs(line(0, 2), 1, point({1})), with_abs(line(4, -6), 1, point({1}))}));
  EXPECT_EQ(analysis.monotonicity().value->mu.upper, 0);
  EXPECT_EQ(analysis.selections().value->sigma2.midpoint(), 1);
  EXPECT_EQ(analysis.delta2().value->upper, 4);
  EXPECT_EQ(analysis.delta_tilde2().value->upper, 8);
}

TEST(Analysis, KnowsNoSimilarityWhereNoneIsFinite) {
  const auto kinked = with_abs(line(1), 1, point({0}));
  EXPECT_FALSE(Analysis(problem_of({line(1), kinked})).delta2().value);
  EXPECT_FALSE(Analysis(problem_of({kinked, kinked, kinked})).delta_tilde2().value);
  EXPECT_FALSE(Analysis(problem_of({in_box(line(1), -1, 1), line(1)})).delta2().value);
  const Analysis boxed(problem_of({in_box(line(1), -1, 1), in_box(line(3), -1, 1)}));
  EXPECT_FALSE(boxed.delta_tilde2().value);
  EXPECT_EQ(boxed.delta2().value->upper, 1);
}

TEST(Analysis, BoundsSimilarityByTheJumpsOverTheirDistance) {
  // x* = 2, so the second operator's slope is 2·1/2 and the first has none.
  const Analysis analysis(problem_of({line(1, -3), with_abs(line(1, -2), 1, point({0}))}));
  EXPECT_EQ(analysis.delta_tilde2().value->upper, 4);
  // Just below 0 the two have changed by amounts that are 2 apart, a variance of 1.
  EXPECT_EQ(analysis.delta2().value->lower, q("1/4"));
  EXPECT_EQ(analysis.delta2().value->upper, q("1/4"));
}

TEST(Analysis, MinimisesTheVarianceOverHinges) {
  // At x* = 1 the sets are [2, 3], [−1, 0] and [−4, −3], so the best choice is 3, 0, −3.
  const auto hinged = [](int offset) {
    return with_loss(line(1, offset), LossKind::hinge, point({1}), 1);
  };
  const Analysis analysis(problem_of({hinged(2), hinged(-1), hinged(-4)}));
  EXPECT_EQ(analysis.selections().value->sigma2.midpoint(), 6);
  // With [2, 3], [0, 1] and [−3, −2] it is 2, 0, −2.
  const Analysis inner(problem_of({hinged(2), hinged(0), hinged(-3)}));
  EXPECT_EQ(inner.selections().value->sigma2.midpoint(), fraction(8, 3));
}

TEST(Analysis, SolvesProblemsWithManyKinks) {
  RandomStream random(8);
  for (int trial = 0; trial < 120; ++trial) {
    std::vector<Operator<Rational>> operators;
    for (int i = 0; i <= trial % 6; ++i)
      operators.push_back(any_kinked_operator(random, 1 + trial % 4));
    const Analysis analysis(problem_of(operators));
    ASSERT_TRUE(analysis.selections().value) << trial << analysis.selections().why_not;
    const RealVector& x = *analysis.solution().value;
    RealVector sum(x.size());
    for (std::size_t i = 0; i < operators.size(); ++i) {
      const RealVector& a = analysis.selections().value->elements[i];
      EXPECT_EQ(is_element(analysis.enclosed()->operators[i], x, a), Verdict::holds) << trial;
      sum += a;
    }
    EXPECT_TRUE(squared_norm(sum).is_zero()) << trial;
  }
}

TEST(Analysis, EnclosesALogisticSolution) {
  // x = 1/(1 + eˣ) has one root, and the sign of the difference shows which side a point is on.
  const Analysis analysis(problem_of({with_loss(line(1), LossKind::logistic, point({1}), 1)}));
  const Real x = (*analysis.solution().value)[0];
  const ArithmeticScope scope({.precision = 2000});
  const auto excess = [](const Real& t) { return (t - Real(1) / (exp(t) + 1)).sign(); };
  EXPECT_EQ(excess(x.lower()), -1);
  EXPECT_EQ(excess(x.upper()), 1);
  EXPECT_TRUE(x.has_digits(40));
}

TEST(EnclosedResolvent, SatisfiesItsInclusionExactly) {
  RandomStream random(6);
  for (int trial = 0; trial < 600; ++trial) {
    const auto op = any_kinked_operator(random, 1 + trial % 6);
    const Rational gamma = power(Rational(2), trial % 7 - 3);
    const ExactVector z = any_point(random, op.dimension, 5);
    const RealVector x = enclosed_resolvent(op, gamma, z);
    const Operator<Real> enclosed = converted<Real>(op, std::identity{});
    const RealVector a = (to_real(z) - x) / Real(gamma);
    EXPECT_EQ(is_element(enclosed, x, a), Verdict::holds) << trial;
    if (op.box.empty()) {
      EXPECT_EQ(is_element(enclosed, x, a + RealVector::Constant(x.size(), 99)), Verdict::violated);
    }
  }
}

TEST(EnclosedResolvent, BracketsTheLogisticRootAtAnyMarginAndStep) {
  const auto op = with_loss(line(0), LossKind::logistic, point({1}), 1);
  for (const char* z : {"-10000", "-1/3", "40", "10000"}) {
    for (const char* gamma : {"1e-9", "1", "1e12"}) {
      const Real x = enclosed_resolvent(op, q(gamma), point({q(z)}))[0];
      const ArithmeticScope scope({.precision = 20'000});
      const auto excess = [&](const Real& t) { return t - q(z) - Real(q(gamma)) / (exp(t) + 1); };
      EXPECT_EQ(excess(x.lower()).sign(), -1) << z << ' ' << gamma;
      EXPECT_EQ(excess(x.upper()).sign(), 1) << z << ' ' << gamma;
      EXPECT_LT(x.upper() - x.lower(), q("1e-50"));
    }
  }
}

}  // namespace proxcheck::test
