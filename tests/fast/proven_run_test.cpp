#include "oracle/runs/proven_run.hpp"

#include <gmock/gmock.h>

#include "src/multiprecision/number_text.hpp"
#include "tests/fast/support.hpp"

namespace proxcheck::fast_tests {
namespace {

constexpr std::array kEveryMethod{"sppm", "sppm-oc", "l-svrp", "point-saga"};

RunRequest request_for(const Problem& problem, const char* method) {
  return {problem, method, fraction(2, 3), {point(fraction(1, 3), fraction(-7, 10))}};
}

/// With few bits the errors are large, so a radius that misses one of them shows.
void expect_enclosed(const Problem& problem, const char* reference = "rational") {
  for (const char* method : kEveryMethod) {
    for (const long bits : {12, 30, 64}) {
      const auto truth = start_run(reference, request_for(problem, method));
      const auto enclosed = start_enclosed_run(request_for(problem, method), bits);
      for (const Draw<>& draw : some_draws(problem, 40)) {
        truth->step(draw);
        enclosed->step(draw);
        const ExactVector error = truth->x() - enclosed->x();
        ASSERT_LE(error.squaredNorm(), power(enclosed->radius(), 2)) << method << ' ' << bits;
      }
      EXPECT_EQ(enclosed->operator_calls(), truth->operator_calls()) << method;
    }
  }
}

std::unique_ptr<Run> proven_run(const RunRequest& request, int places,
                                const std::vector<Draw<>>& draws, int& restarts) {
  return start_proven_run(request, places, [&](Run& run, std::uint64_t steps) {
    ++restarts;
    for (std::uint64_t k = 0; k < steps; ++k) run.step(draws[k]);
  });
}

TEST(EnclosedRun, HoldsTheExactIteratesOfAffineOperators) { expect_enclosed(turning_problem()); }

TEST(EnclosedRun, HoldsThemWhenAResolventExpands) {
  Problem problem = turning_problem();
  problem.operators[1] = turning(-1, fraction(1, 9), point(1, 1));
  expect_enclosed(problem);
}

TEST(EnclosedRun, HoldsThemWithKinksAndASharedBox) {
  Problem problem = turning_problem();
  for (auto& op : problem.operators) op.box = {{fraction(-1, 3), 1}, {-1, std::nullopt}};
  problem.operators[0].abs.push_back({fraction(3, 2), point(fraction(1, 7), 0)});
  problem.operators[2].loss = {LossKind::hinge, {{0, 2}, {1, fraction(1, 3)}}, -1};
  expect_enclosed(problem);
}

TEST(EnclosedRun, HoldsThemOnDataRows) {
  const auto rows = [](LossKind kind) {
    std::vector<Operator<Rational>> operators;
    for (const int i : {1, 2, 3}) {
      const Loss<Rational> loss{kind, {{0, fraction(i, 3)}, {1, 4 - 3 * i}}, i == 2 ? -1 : 1};
      operators.push_back({.dimension = 2, .shift = fraction(1, 10), .loss = loss});
    }
    return uniform_sum(std::move(operators));
  };
  expect_enclosed(rows(LossKind::squared));
  expect_enclosed(rows(LossKind::logistic), "mp100");
}

TEST(EnclosedRun, KeepsSppmNarrowForAHundredThousandStepsAtFiftyDigits) {
  const Problem problem = turning_problem();
  const auto enclosed = start_enclosed_run(request_for(problem, "sppm"), 167);
  const auto close = start_run("mp100", request_for(problem, "sppm"));
  for (const Draw<>& draw : some_draws(problem, 100'000)) {
    enclosed->step(draw);
    close->step(draw);
  }
  EXPECT_LT(enclosed->radius(), power(10, -40));
  EXPECT_LE(ExactVector(close->x() - enclosed->x()).squaredNorm(), power(enclosed->radius(), 2));
}

TEST(ProvenRun, RaisesThePrecisionUntilEveryPlaceIsRight) {
  const Problem problem = turning_problem();
  const std::vector<Draw<>> draws = some_draws(problem, 300);
  for (const char* method : kEveryMethod) {
    int restarts = 0;
    const auto truth = start_run("rational", request_for(problem, method));
    const auto proven = proven_run(request_for(problem, method), 25, draws, restarts);
    for (const Draw<>& draw : draws) {
      truth->step(draw);
      proven->step(draw);
      for (Index j = 0; j < 2; ++j) {
        const std::vector<std::string> cells = proven->x_text();
        ASSERT_LE(abs(parse_number(at(cells, j)) - truth->x()[j]), power(10, -25)) << method;
      }
    }
    EXPECT_EQ(restarts == 0, method == std::string("sppm")) << method;
  }
}

TEST(ProvenRun, PrintsThePlacesAskedFor) {
  const Problem problem = uniform_sum<Rational>({turning(3, 0, point(0, 0))});
  const std::vector<Draw<>> draws(1);
  int restarts = 0;
  const auto run = proven_run({problem, "sppm", fraction(2, 3), {point(200, fraction(1, 10'000))}},
                              4, draws, restarts);
  run->step(draws[0]);
  EXPECT_THAT(run->x_text(), testing::ElementsAre("66.6667", "0"));
}

TEST(ProvenRun, GivesUpWhereNoPrecisionTellsTheSideOfAKink) {
  // The logistic loss gives the iterate a radius, and the abs term holds x₂ at exactly 0.
  Operator<Rational> op{.dimension = 2, .shift = 1, .abs = {{2}}};
  op.loss = {LossKind::logistic, {{0, 9}}, 1};
  const Problem problem = uniform_sum<Rational>({op, op});
  const std::vector<Draw<>> draws(3);
  int restarts = 0;
  const auto run = proven_run(request_for(problem, "sppm-oc"), 10, draws, restarts);
  EXPECT_THROW(for (const Draw<>& draw : draws) run->step(draw), WorkLimit);
}

TEST(ProvenRun, RefusesASingularResolventAndAPointOutsideABox) {
  const std::vector<Draw<>> draws(2);
  int restarts = 0;
  const Problem singular = uniform_sum<Rational>({turning(fraction(-3, 2), 0, point(0, 0))});
  EXPECT_THROW(proven_run(request_for(singular, "sppm"), 9, draws, restarts)->step({}), InputError);
  Problem boxed = turning_problem();
  boxed.operators[1].box = {{1, 2}, {}};
  EXPECT_THROW(proven_run(request_for(boxed, "sppm-oc"), 9, draws, restarts)->step({}),
               DomainError);
}

}  // namespace
}  // namespace proxcheck::fast_tests
