#include <gmock/gmock.h>
#include <rapidcheck.h>

#include "oracle/certificates/certificate.hpp"
#include "properties/case_runner.hpp"
#include "properties/catalogue.hpp"
#include "tests/fast/support.hpp"

namespace proxcheck::fast_tests {
namespace {

using testing::HasSubstr;

Instance sparse_rows(int rows, Index dimension, LossKind kind) {
  std::vector<Operator<Rational>> operators;
  for (int i = 0; i < rows; ++i) {
    const Loss<Rational> loss{kind, {{i % dimension, fraction(i + 1, 7)}}, i % 2 == 0 ? 1 : -1};
    operators.push_back({.dimension = dimension, .shift = fraction(1, 1 + i % 3), .loss = loss});
  }
  return instance_of(uniform_sum(std::move(operators)));
}

template <class T>
void expect_too_large(const Known<T>& known) {
  EXPECT_EQ(known.verdict, Verdict::undecided);
  EXPECT_THAT(known.why_not, HasSubstr("too large"));
}

TEST(LargeProblem, WideRowsKeepTheConstantsThatAreCheap) {
  const Analysis analysis(sparse_rows(50, 1000, LossKind::squared).problem);
  EXPECT_EQ(analysis.monotonicity().value.value().mu.lower, fraction(1, 3));
  expect_too_large(analysis.solution());
  expect_too_large(analysis.delta2());
}

TEST(LargeProblem, ManyHingesAreNotPivoted) {
  expect_too_large(Analysis(sparse_rows(10'000, 50, LossKind::hinge).problem).solution());
}

TEST(LargeProblem, AHugeMatrixIsNotSearchedForEigenvalues) {
  Operator<Rational> op = affine_operator<Rational>(ExactMatrix::Ones(470, 470));
  op.abs.push_back({1});
  const Analysis analysis(instance_of(uniform_sum<Rational>({op})).problem);
  expect_too_large(analysis.monotonicity());
  expect_too_large(analysis.lipschitz());
}

TEST(LargeProblem, NoTableIsBuiltForACertificateOrACase) {
  const Instance instance = sparse_rows(2'000, 1000, LossKind::squared);
  const Analysis analysis(instance.problem);
  const Catalogue& catalogue = shipped_catalogue();
  const Method& method = catalogue.subject.about("point-saga").method;
  EXPECT_EQ(Certificate({analysis.enclosed(), &method, 1}, 1).admits(1), Verdict::undecided);
  const GivenProblem given{analysis, instance};
  const Dice dice = any_dice()(rc::Random(), rc::kNominalSize).value();
  const CaseResult result = run_case(catalogue.claims[0], catalogue.subject, dice, &given);
  EXPECT_EQ(result.outcome.verdict, Verdict::holds);
  EXPECT_THAT(result.swept.regimes, testing::Contains("on an excerpt"));
  EXPECT_LE(result.swept.instance.problem->size(), 6);
}

TEST(LargeProblem, TheSparseMeanIsTheMeanOfTheElements) {
  Problem problem = *sparse_rows(5, 3, LossKind::hinge).problem;
  problem.probabilities = {fraction(1, 2), 0, fraction(1, 3), fraction(1, 12), fraction(1, 12)};
  problem.operators[0].abs = {{2}, {fraction(1, 5)}};
  problem.operators[2].abs = {{3}};
  problem.operators[3].loss.reset();
  FiniteSumFamily<Rational> family(problem, 1);
  ExactVector x(3);
  x << fraction(-3, 2), 0, fraction(1, 9);
  ExactVector mean;
  family.mean_element(x, mean);
  EXPECT_EQ(family.calls(), 5);
  for (std::size_t i = 0; i < problem.size(); ++i) {
    ExactVector element;
    least_norm_element(problem.operators[i], x, element);
    mean -= element * problem.probabilities[i];
  }
  EXPECT_EQ(mean.squaredNorm(), 0);
}

}  // namespace
}  // namespace proxcheck::fast_tests
