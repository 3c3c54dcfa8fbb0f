#include <algorithm>
#include <cmath>
#include <iostream>
#include <map>
#include <numbers>

#include <gtest/gtest.h>

#include "properties/case_runner.hpp"
#include "properties/catalogue.hpp"
#include "reports/check_document.hpp"
#include "tests/judge/logs.hpp"
#include "tests/support/problems.hpp"

namespace proxcheck::test {
namespace {

constexpr std::array kMethods{"sppm", "sppm-oc", "l-svrp", "point-saga"};

/// A problem of the gate's own generators, with its settings swept as for a claim.
Instance any_instance(const std::string& method, RandomStream& random) {
  const Subject& subject = shipped_catalogue().subject;
  const Claim nothing{.id = "run",
                      .statement = "",
                      .method = method,
                      .generate = problems({.operators = Operators::any,
                                            .uniform = method == "point-saga",
                                            .one_domain = method != "sppm"}),
                      .check = [](const Trial& /*trial*/) { return Outcome{}; }};
  Dice dice;
  for (Die::Faces& faces : dice.faces) {
    for (std::uint8_t& face : faces) face = static_cast<std::uint8_t>(random.bits());
  }
  return run_case(nothing, subject, dice).swept.instance;
}

LogStyle any_style(RandomStream& random) {
  LogStyle style{.digits = random.below(2) == 0 ? 6 : 17,
                 .with_draws = random.below(2) == 0,
                 .with_start = random.below(4) != 0};
  if (style.with_draws && random.below(4) == 0) style.stride = 2 + random.below(6);
  return style;
}

Instance well_conditioned(const std::string& method, RandomStream& random) {
  const auto d = static_cast<Index>(1 + random.below(4));
  std::vector<Operator<Rational>> operators(1 + random.below(5));
  for (Operator<Rational>& op : operators) {
    op = any_kinked_operator(random, d);
    op.box.clear();
    if (op.loss && random.below(3) == 0) op.loss->kind = LossKind::logistic;
  }
  return {problem_of(std::move(operators)),
          {.method = method,
           .gamma = fraction(1 + static_cast<long>(random.below(20)), 200),
           .x0 = any_point(random, d) + ExactVector::Constant(d, fraction(1, 7))}};
}

bool has_kinks(const Problem& problem) {
  return std::ranges::any_of(problem.operators, [](const auto& op) {
    return !op.abs.empty() || op.has_loss(LossKind::hinge);
  });
}

bool admits_doubt(const CheckResult& result) {
  return result.verdict == Verdict::undecided ||
         std::ranges::any_of(result.notes, [](const std::string& note) {
           return note.find("could hide an error") != std::string::npos;
         });
}

double scale_of(const LoggedRun& run) {
  double scale = 0;
  for (const std::vector<double>& x : run.iterates) {
    for (const double entry : x) scale = std::max(scale, std::abs(entry));
  }
  return scale;
}

}  // namespace

// The seeds are fixed, so the sampling test's false-alarm rate of 1e-6 does not make this flaky.
TEST(JudgeCampaign, CorrectRunsRaiseNoAlarm) {
  std::map<Verdict, std::uint64_t> verdicts;
  std::uint64_t followed = 0;
  for (std::uint64_t seed = 0, runs = 0; runs < campaign_size(); ++seed) {
    RandomStream random(seed);
    const Instance instance = any_instance(kMethods[seed % 4], random);
    const char* const scalar = random.below(2) == 0 ? "float" : "double";
    const std::size_t steps = random.below(8) == 0 ? 600 : 40;
    const LogStyle style = any_style(random);
    std::string log;
    try {
      log = log_text(logged_run(instance, scalar, steps, seed), style);
    } catch (const InputError&) {
      continue;  // it has diverged until it overflowed, so there is no log
    }
    ++runs;
    const CheckResult result = judged(instance, log);
    ++verdicts[result.verdict];
    followed += result.steps.checked == steps / style.stride ? 1 : 0;
    EXPECT_NE(result.verdict, Verdict::violated)
        << "seed " << seed << " in " << scalar << '\n'
        << document_of(result, "log").text << instance_json(instance).dump() << '\n'
        << log.substr(0, 600);
  }
  for (const auto& [verdict, runs] : verdicts)
    std::cout << name_of(verdict) << ": " << runs << '\n';
  // The generators reach for edges: starts at x*, and step sizes from 1e-19 to 1e10. Such a run
  // shows nothing, but the judge must still follow it.
  EXPECT_GE(followed, campaign_size() * 98 / 100);
}

TEST(JudgeCampaign, AnErrorOfOnePartInABillionIsFoundAtItsStep) {
  constexpr std::size_t kSteps = 30;
  // Just below 1e-9, and no short decimal: beside a kink at 1, 0.999999999 reads as a rounded row.
  constexpr double kError = std::numbers::pi / 3.2e9;
  std::uint64_t passed = 0;
  for (std::uint64_t seed = 0; seed < campaign_size(); ++seed) {
    RandomStream random(seed);
    const Instance instance = well_conditioned(kMethods[seed % 4], random);
    LoggedRun run = logged_run(instance, "double", kSteps, seed);
    const LogStyle style{.with_draws = random.below(2) == 0};
    const CheckResult clean = judged(instance, log_text(run, style));
    ASSERT_NE(clean.verdict, Verdict::violated) << "seed " << seed;
    passed += clean.verdict == Verdict::holds ? 1 : 0;
    const std::size_t k = 1 + random.below(kSteps);
    std::vector<double>& x = run.iterates[k];
    x[random.below(x.size())] += (random.below(2) == 0 ? kError : -kError) * scale_of(run);
    const CheckResult result = judged(instance, log_text(run, style));
    const std::uint64_t found = result.steps.first_bad ? result.steps.first_bad->k : 0;
    // Kinks may leave the table open: by hiding indices, or at a start that lies on one.
    const bool hides_indices = !style.with_draws && clean.steps.inferred_indices < kSteps;
    const bool table_is_open = instance.run.method == "point-saga" &&
                               has_kinks(*instance.problem) &&
                               (hides_indices || admits_doubt(clean));
    EXPECT_TRUE(found == k ||
                (table_is_open && (found > k || (found == 0 && admits_doubt(result)))))
        << "the error of step " << k << " was found at step " << found << ", with "
        << "seed " << seed << '\n'
        << document_of(result, "log").text << instance_json(instance).dump();
  }
  EXPECT_GE(passed, campaign_size() * 98 / 100);
}

}  // namespace proxcheck::test
