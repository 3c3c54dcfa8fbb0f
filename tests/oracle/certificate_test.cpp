#include "oracle/certificates/certificate.hpp"

#include <gtest/gtest.h>

#include "oracle/certificates/mean_square_rate.hpp"
#include "oracle/constants/enclosed_resolvent.hpp"
#include "oracle/expectation/expectation.hpp"
#include "oracle/expectation/linear_dynamics.hpp"
#include "src/schemes/registry.hpp"
#include "tests/support/problems.hpp"

namespace proxcheck::test {
namespace {

template <class M>
proxcheck::Setup setup_of(std::vector<Operator<Rational>> operators, const Rational& gamma,
                          const Rational& p = 1) {
  static const Method method = Method::of<M>();
  return {enclosed_sum(*problem_of(std::move(operators))), &method, gamma, p};
}

std::vector<Operator<Rational>> three_skewed() {
  return {affine_operator(ExactMatrix{{1, 2}, {-2, 3}}, point({1, 0})),
          affine_operator(ExactMatrix{{2, -1}, {0, 1}}, point({-3, 2})),
          affine_operator(ExactMatrix{{4, 1}, {1, 2}}, point({2, -2}))};
}

std::vector<Operator<Rational>> identity_and_diagonal() {
  return {affine_operator(ExactMatrix{{1, 0}, {0, 1}}),
          affine_operator(ExactMatrix{{1, 0}, {0, 3}})};
}

template <class Route>
std::vector<Rational> lyapunov_values(Route route, const ExpectationQuery& query) {
  std::vector<Rational> values;
  route(query, [&](std::uint64_t /*k*/, const Moments& moments) {
    EXPECT_TRUE(moments.lyapunov.is_exact());
    values.push_back(moments.lyapunov.midpoint());
    return true;
  });
  return values;
}

}  // namespace

TEST(Expectation, ByRecursionEqualsTheSumOverTheTree) {
  for (const auto& setup :
       {setup_of<Sppm>(three_skewed(), q("1/2")), setup_of<SppmOc>(three_skewed(), 2),
        setup_of<LSvrp>(three_skewed(), q("1/3"), q("1/4")),
        setup_of<PointSaga>(three_skewed(), q("1/5"))}) {
    for (const std::uint64_t steps : {2U, 4U}) {
      const ExpectationQuery query{setup, {point({1, -2})}, {RealVector(2), q("2/3")}, steps};
      const std::vector<Rational> by_tree = lyapunov_values(expect_by_tree, query);
      EXPECT_EQ(by_tree.size(), steps + 1);
      EXPECT_EQ(by_tree, lyapunov_values(expect_by_recursion, query));
    }
  }
}

TEST(Certificate, FindsTheKnownSharpFactors) {
  const auto sharp = [](const proxcheck::Setup& setup, const Rational& weight) {
    const Enclosure found = Certificate(setup, weight).sharp_factor(33);
    return found.is_exact() ? found.lower : -1;
  };
  EXPECT_EQ(sharp(setup_of<Sppm>({line(1, 1), line(3, -1)}, 1), 0), q("5/32"));
  EXPECT_EQ(sharp(setup_of<LSvrp>(identity_and_diagonal(), q("1/2"), q("1/2")), 1), q("2/3"));
  EXPECT_EQ(sharp(setup_of<PointSaga>(identity_and_diagonal(), q("1/6")), q("1/6")), q("6/7"));
  EXPECT_EQ(sharp(setup_of<PointSaga>({line(1), line(1)}, 3), 3), q("7/8"));
}

TEST(Certificate, ForATableAgreesWithTheWholeMatrix) {
  const auto setup = setup_of<PointSaga>(three_skewed(), q("1/5"));
  const Real weight = q("1/7");
  const Eigenpair plain = largest_eigenvalue(
      [&] {
        Pencil<Real> pencil = dense_pencil(RealMatrix(8, 8));
        for (const auto& [probability, map] : linear_transitions(setup)) {
          add_gram(map.topRows(2), probability, pencil.core);
          add_gram(map.bottomRows(6), probability * weight, pencil.core);
        }
        pencil.core_weights.tail(6).setConstant(weight);
        return pencil;
      },
      33);
  const Enclosure sharp = Certificate(setup, q("1/7")).sharp_factor(33);
  EXPECT_LT(abs(sharp.midpoint() - plain.value.midpoint()), q("1e-32"));
}

TEST(Certificate, RefutesAFactorJustBelowTheSharpOne) {
  const auto setup = setup_of<PointSaga>({line(1), line(1)}, 3);
  const Certificate certificate(setup, 3);
  const Rational factor = q("7/8") - q("1e-80");
  EXPECT_EQ(certificate.admits(q("7/8")), Verdict::holds);
  EXPECT_EQ(certificate.admits(factor), Verdict::violated);
  const auto values = lyapunov_values(
      expect_by_tree, {setup, certificate.counterexample(factor).value(), {RealVector(1), 3}, 1});
  EXPECT_GT(values[1], factor * values[0]);
}

TEST(Certificate, SeesWhichMethodsRestAtTheSolution) {
  EXPECT_EQ(rests_at_solution(setup_of<Sppm>(three_skewed(), 1), RealVector(2)), Verdict::violated);
  EXPECT_EQ(rests_at_solution(setup_of<PointSaga>(three_skewed(), 1), RealVector(2)),
            Verdict::holds);
}

TEST(MeanSquareRate, OfDiagonalOperatorsIsTheSlowestCoordinates) {
  // The first coordinate shrinks by 1/2 under either operator.
  const Enclosure rate = mean_square_rate(setup_of<Sppm>(identity_and_diagonal(), 1), {0, 1}, 33);
  EXPECT_LE(rate.lower, q("1/4"));
  EXPECT_GE(rate.upper, q("1/4"));
  EXPECT_LT(rate.upper - rate.lower, q("1e-30"));
}

}  // namespace proxcheck::test
