#include <cmath>

#include <gtest/gtest.h>

#include "src/multiprecision/run.hpp"
#include "tests/support/problems.hpp"

namespace proxcheck::test {
namespace {

ExactVector resolve(const char* scalar, const Operator<Rational>& op, const Rational& gamma,
                    const ExactVector& z) {
  const auto run = start_run(scalar, {*problem_of({op}), "sppm", gamma, {z}});
  run->step({});
  return run->x();
}

Rational largest_gap(const ExactVector& a, const ExactVector& b) {
  Rational gap;
  for (Index j = 0; j < a.size(); ++j) gap = std::max(gap, abs(a[j] - b[j]));
  return gap;
}

}  // namespace

TEST(Resolvent, SoftThresholds) {
  const auto op = with_abs(line(1), 2, point({0}));
  EXPECT_EQ(resolve("rational", op, 1, point({5})), point({q("3/2")}));
  EXPECT_EQ(resolve("rational", op, 1, point({-2})), point({0}));
  EXPECT_EQ(resolve("rational", op, q("1/2"), point({-4})), point({-2}));
}

TEST(Resolvent, HasThreeBranchesForAHinge) {
  const auto op = with_loss(line(0), LossKind::hinge, point({2}), 1);
  EXPECT_EQ(resolve("rational", op, 1, point({3})), point({3}));
  EXPECT_EQ(resolve("rational", op, 1, point({0})), point({q("1/2")}));
  EXPECT_EQ(resolve("rational", op, 1, point({-4})), point({-2}));
}

TEST(Resolvent, SettlesWhereAHingeAndAnAbsTermShareAKink) {
  const auto op = with_abs(with_loss(line(1), LossKind::hinge, point({1}), 1), 1, point({1}));
  for (const char* z : {"0", "1/2", "1", "3"}) {
    EXPECT_EQ(resolve("rational", op, 1, point({q(z)})), point({1})) << z;
  }
}

TEST(Resolvent, OfADataRowEqualsThatOfItsMatrix) {
  const ExactVector z = point({1, -2, 5});
  for (const LossKind kind : {LossKind::squared, LossKind::hinge}) {
    auto row = with_loss({.dimension = 3, .shift = q("0.1")}, kind, point({1, 2, -1}), 1);
    auto dense = row;
    dense.shift = 0;
    dense.matrix = ExactMatrix::Identity(3, 3) * q("0.1");
    EXPECT_EQ(resolve("rational", row, 7, z), resolve("rational", dense, 7, z));
    row.abs = dense.abs = {{q("1/3"), {}}};
    EXPECT_EQ(resolve("rational", row, 7, z), resolve("rational", dense, 7, z));
  }
}

TEST(Resolvent, InEveryScalarIsNearTheExactOne) {
  RandomStream random(3);
  for (int trial = 0; trial < 150; ++trial) {
    const Index d = 1 + trial % 5;
    const auto op = any_kinked_operator(random, d);
    const Rational gamma = power(Rational(3), trial % 7 - 3);
    const ExactVector z = any_point(random, d, 6);
    const ExactVector exact = resolve("rational", op, gamma, z);
    for (const auto& [scalar, bound] : {std::pair{"float", "1e-3"},
                                        {"double", "1e-12"},
                                        {"float128", "1e-30"},
                                        {"mp50", "1e-46"},
                                        {"mp100", "1e-96"}}) {
      EXPECT_LT(largest_gap(resolve(scalar, op, gamma, z), exact), q(bound)) << scalar << trial;
    }
  }
}

TEST(Resolvent, PivotsInFortyDimensions) {
  RandomStream random(5);
  auto op = with_abs(any_kinked_operator(random, 40), 2, ExactVector::Zero(40));
  const ExactVector z = any_point(random, 40, 9);
  EXPECT_LT(largest_gap(resolve("double", op, 1, z), resolve("mp50", op, 1, z)), q("1e-11"));
}

TEST(Resolvent, SolvesTheLogisticEquationAtAnyMarginAndStep) {
  const auto op = with_loss(line(0), LossKind::logistic, point({1}), 1);
  for (const double z : {-1e4, -30.0, 0.0, 2.0, 1e4}) {
    for (const double gamma : {0x1p-20, 1.0, 0x1p40}) {
      const auto x =
          resolve("double", op, Rational(gamma), point({Rational(z)}))[0].convert_to<double>();
      EXPECT_NEAR(x - z, gamma / (1 + std::exp(x)),
                  1e-10 * (1 + std::abs(x - z) * (1 + std::abs(z))));
    }
  }
  EXPECT_THROW(resolve("rational", op, 1, point({1})), InputError);
}

TEST(Resolvent, IsRefusedWhereTheSystemIsSingular) {
  EXPECT_THROW(resolve("rational", line(-1), 1, point({1})), InputError);
  EXPECT_EQ(resolve("rational", line(-1), 3, point({1})), point({q("-1/2")}));
}

}  // namespace proxcheck::test
