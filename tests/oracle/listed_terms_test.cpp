#include <gmock/gmock.h>

#include "oracle/constants/analysis.hpp"
#include "oracle/constants/enclosed_resolvent.hpp"
#include "oracle/constants/value_set.hpp"
#include "src/multiprecision/run.hpp"
#include "src/terms/catalogue/evaluator.hpp"
#include "tests/support/problems.hpp"

// Every expected value here is worked out by hand, mostly by choosing x and computing z from it.
namespace proxcheck::test {
namespace {

using ExactOperator = Operator<Rational>;

ExactOperator with_huber(ExactOperator op, const Rational& delta, const ExactVector& weight) {
  const terms::Value weights = weight.size() == 1
                                   ? terms::Value::of(weight[0])
                                   : terms::Value::of(terms::Point(weight.begin(), weight.end()));
  add_listed(terms::Description{terms::find_kind("huber"),
                                {{"delta", terms::Value::of(delta)}, {"weight", weights}}},
             op);
  return op;
}

ExactOperator with_ball(ExactOperator op, const Rational& radius) {
  add_listed(
      terms::Description{terms::find_kind("l2-ball"), {{"radius", terms::Value::of(radius)}}}, op);
  return op;
}

ExactOperator twist() { return affine_operator<Rational>(ExactMatrix{{1, 1}, {-1, 1}}); }

/// x ↦ x − center.
ExactOperator pull_to(const ExactVector& center) {
  return {.dimension = center.size(), .shift = 1, .offset = -center};
}

ExactVector step_in(const char* scalar, const ExactOperator& op, const Rational& gamma,
                    const ExactVector& z) {
  const auto run = start_run(scalar, {*problem_of({op}), "sppm", gamma, {z}});
  run->step({});
  return run->x();
}

void expect_tight_around(const RealVector& found, const ExactVector& truth) {
  for (Index j = 0; j < truth.size(); ++j) {
    EXPECT_LE(found[j].lower(), truth[j]);
    EXPECT_GE(found[j].upper(), truth[j]);
    EXPECT_LT(found[j].upper() - found[j].lower(), q("1e-60"));
  }
}

void expect_resolvent(const ExactOperator& op, const Rational& gamma, const ExactVector& z,
                      const ExactVector& x) {
  for (const auto& [scalar, bound] :
       {std::pair{"float", "1e-5"}, {"double", "1e-14"}, {"mp50", "1e-47"}}) {
    EXPECT_LT((step_in(scalar, op, gamma, z) - x).cwiseAbs().maxCoeff(), q(bound)) << scalar;
  }
  if (!op.has<terms::irrational>()) {
    EXPECT_EQ(step_in("rational", op, gamma, z), x);
  }
  RealVector enclosed;
  enclosed_family(enclosed_sum(*problem_of({op})), gamma)->resolvent(0, to_real(z), enclosed);
  expect_tight_around(enclosed, x);
}

}  // namespace

TEST(Huber, ShrinksInsideDeltaAndShiftsBeyond) {
  expect_resolvent(with_huber({.dimension = 4}, 1, point({2})), q("1/2"), point({1, 2, 5, -3}),
                   point({q("1/2"), 1, 4, -2}));
  expect_resolvent(with_huber({.dimension = 2}, 1, point({0, 3})), 1, point({2, 2}),
                   point({2, q("1/2")}));
}

TEST(Huber, IsExactBesideAMatrixAndOtherTerms) {
  const ExactOperator op = with_huber(twist(), 1, point({1}));
  const ExactVector x = point({3, q("1/2")});
  expect_resolvent(op, 1, point({q("7.5"), q("-1.5")}), x);
  // x₂ is on the center, with the subgradient 1/2 of the range [−2, 2].
  expect_resolvent(with_abs(op, 2, point({0, q("1/2")})), 1, point({q("9.5"), -1}), x);
  // The margin is 1, with the slope −1/2.
  expect_resolvent(with_loss(op, LossKind::hinge, point({1, -4}), 1), 1, point({7, q("1/2")}), x);
}

TEST(L2Ball, ProjectsAloneAndBesideAMatrix) {
  expect_resolvent(with_ball({.dimension = 2}, 5), 7, point({6, 8}), point({3, 4}));
  expect_resolvent(with_ball({.dimension = 2}, 5), 7, point({0, 0}), point({0, 0}));
  // z = x + Bx + 2x on the wall, and z = x + Bx inside.
  expect_resolvent(with_ball(twist(), 5), 1, point({16, 13}), point({3, 4}));
  expect_resolvent(with_ball(twist(), 5), 1, point({3, 1}), point({1, 1}));
  expect_resolvent(with_huber(with_ball(twist(), 5), 1, point({1})), 1, point({17, 14}),
                   point({3, 4}));
  EXPECT_THROW(step_in("rational", with_ball(twist(), 5), 1, point({3, 1})), InputError);
}

TEST(L2Ball, ProjectsWhereTheSquareOfTheNormOverflows) {
  const ExactVector x =
      step_in("double", with_ball({.dimension = 2}, 5), 1, point({q("6e200"), q("8e200")}));
  EXPECT_LT((x - point({3, 4})).cwiseAbs().maxCoeff(), q("1e-14"));
}

TEST(L2Ball, HasTheOutwardNormalsAsItsValues) {
  const auto op = converted<Real>(with_ball({.dimension = 2}, 5), std::identity{});
  const auto has = [&op](const ExactVector& x, const ExactVector& a) {
    return is_element(op, to_real(x), to_real(a));
  };
  EXPECT_EQ(has(point({3, 4}), point({30, 40})), Verdict::holds);
  EXPECT_EQ(has(point({3, 4}), point({-3, -4})), Verdict::violated);
  EXPECT_EQ(has(point({3, 4}), point({4, 3})), Verdict::violated);
  EXPECT_EQ(has(point({1, 1}), point({1, 1})), Verdict::violated);
  EXPECT_EQ(has(point({4, 4}), point({0, 0})), Verdict::violated);
}

// The mean is x − 2 + clip(x)/2.
TEST(Huber, HasAnExactSolutionAndBoundedConstants) {
  const Analysis analysis(problem_of({with_huber(line(1, -5), 1, point({1})), line(1, 1)}));
  EXPECT_EQ(equal(*analysis.solution().value, to_real(point({q("3/2")}))), Verdict::holds);
  EXPECT_EQ(equal(analysis.selections().value->sigma2, q("25/4")), Verdict::holds);
  EXPECT_EQ(analysis.lipschitz().value->upper, 2);
  EXPECT_NEAR(analysis.delta2().value->upper.convert_to<double>(), 0.5, 1e-12);
  EXPECT_EQ(analysis.delta_tilde2().value->admits(4), Verdict::holds);
  EXPECT_FALSE(analysis.problem().is_affine());
}

// At x* = (3, 4) the smooth parts are −15 and 5 along the normal, and ∓5 across it. Only the first
// gains from a normal, which takes it to −5.
TEST(L2Ball, HasTheLeastVarianceOnItsWall) {
  const Analysis analysis(
      problem_of({with_ball(pull_to(point({16, 13})), 5), with_ball(pull_to(point({-4, 3})), 5)}));
  expect_tight_around(*analysis.solution().value, point({3, 4}));
  EXPECT_NEAR(analysis.selections().value->sigma2.approximate(), 50, 1e-12);
  EXPECT_EQ(analysis.delta2().value->upper, 0);
  EXPECT_THAT(analysis.delta_tilde2().why_not, testing::HasSubstr("fails with the term l2-ball"));
  EXPECT_FALSE(analysis.lipschitz().value);
}

TEST(L2Ball, OfTheLeastRadiusHoldsTheSolution) {
  const ExactOperator pull = pull_to(point({6, 8}));
  const Analysis analysis(problem_of({with_ball(pull, 7), with_ball(pull, 5), pull}));
  expect_tight_around(*analysis.solution().value, point({3, 4}));
  EXPECT_THAT(analysis.delta2().why_not, testing::HasSubstr("one domain"));
  EXPECT_TRUE(is_exact(*Analysis(problem_of({with_ball(pull, 11)})).solution().value));
}

TEST(L2Ball, BesideOtherKinksIsRefusedWithTheReason) {
  const ExactOperator op = with_abs(with_ball(pull_to(point({6, 8})), 1), 1, {});
  EXPECT_THROW(step_in("double", op, 1, point({1, 1})), MissingCapability);
  const Analysis analysis(problem_of({op}));
  EXPECT_EQ(analysis.solution().verdict, Verdict::not_applicable);
  EXPECT_THAT(analysis.solution().why_not, testing::HasSubstr("the term l2-ball acts beside"));
}

}  // namespace proxcheck::test
