#include <gtest/gtest.h>

#include "properties/best_proven_step.hpp"
#include "properties/builtin_problems.hpp"
#include "properties/catalogue.hpp"

namespace proxcheck::test {
namespace {

double better_factor(const std::string& method, const Parameters& parameters) {
  const Bound& bound = shipped_catalogue().subject.about(method, "better-" + method + '.');
  return bound.factor(parameters).convert_to<double>();
}

std::optional<ProvenStep> proven_step_on(std::string_view problem, std::string_view method) {
  const Instance instance = builtin_problem(problem);
  return best_proven_step(shipped_catalogue().subject, method, Analysis(instance.problem),
                          instance);
}

}  // namespace

// The values are those of a semidefinite programme, solved in floating point.
TEST(BetterRates, AreTheBestOverAllQuadraticFunctions) {
  EXPECT_NEAR(better_factor("l-svrp", {1, 1, fraction(3, 2), fraction(1, 2), 2}), 0.730484, 1e-6);
  EXPECT_NEAR(better_factor("l-svrp", {1, 4, fraction(3, 8), fraction(1, 2), 2}), 0.875676, 1e-6);
  EXPECT_NEAR(better_factor("point-saga", {1, 101, fraction(1, 14), 1, 2}), 0.936465, 1e-6);
  EXPECT_NEAR(better_factor("point-saga", {1, 10, fraction(1, 10), 1, 10}), 0.941951, 1e-6);
}

TEST(BestProvenStep, TakesTheLeastFactorAmongTheBoundsThatApply) {
  EXPECT_EQ(proven_step_on("rotations", "point-saga").value().bound->id, "better-point-saga");
  EXPECT_EQ(proven_step_on("rotations", "l-svrp").value().bound->id, "thm3");
  EXPECT_EQ(proven_step_on("paper-example-strong", "point-saga").value().factor, fraction(14, 15));
  EXPECT_FALSE(proven_step_on("rotations", "sppm"));
  EXPECT_THROW(proven_step_on("paper-example", "point-saga"), Unavailable);
}

}  // namespace proxcheck::test
