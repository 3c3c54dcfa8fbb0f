#include "queries/illustrations.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "oracle/certificates/certificate.hpp"
#include "oracle/certificates/mean_square_rate.hpp"
#include "oracle/expectation/linear_dynamics.hpp"
#include "properties/builtin_problems.hpp"
#include "queries/own_theorem.hpp"
#include "src/multiprecision/rounding.hpp"
#include "src/multiprecision/run.hpp"

namespace proxcheck {
namespace {

constexpr int kPlotDigits = 8;

Setup stated_setup(const Bound& guarantee, const Analysis& analysis, const Instance& instance) {
  return setup_for(guarantee, analysis, stated_parameters(guarantee.method.shape, instance));
}

/// Can a few dozen certificates be had in about a second?
bool is_cheap_to_plot(const Setup& setup) {
  const Index order = error_dimension(setup);
  return order <= 12 && setup.draw_count() * std::pow(order, 3) <= 3e4;
}

Rational central_step(const Bound& guarantee, const Parameters& constants) {
  return guarantee.step_to_take(constants).value_or(1 / (4 * constants.mu));
}

/// Evenly spaced in the logarithm, from a hundredth of the lesser to 100 times the greater.
std::vector<Rational> steps_around(const Rational& central, const Rational& stated) {
  constexpr int kIntervals = 32;
  const ArithmeticScope scope(kLadder.front());
  const Real from = log(Real(std::min(central, stated) / 100));
  const Real to = log(Real(std::max(central, stated) * 100));
  std::vector<Rational> steps{central, stated};
  for (int j = 0; j <= kIntervals; ++j) {
    const Real step = exp(from + (to - from) * j / kIntervals);
    steps.push_back(round_to_digits(step.midpoint(), 3, Rounding::nearest));
  }
  std::ranges::sort(steps);
  steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
  return steps;
}

std::vector<FactorAtStep> sweep_factors(const Bound& guarantee, const Analysis& analysis,
                                        const Instance& instance) {
  Parameters constants = valid_constants(guarantee, analysis, instance);
  const Rational central = central_step(guarantee, constants);
  std::vector<FactorAtStep> factors;
  for (const Rational& gamma : steps_around(central, instance.run.gamma.value_or(central))) {
    constants.gamma = gamma;
    FactorAtStep& at = factors.emplace_back(FactorAtStep{gamma, guarantee.factor(constants)});
    const Setup setup = setup_for(guarantee, analysis, constants);
    if (!setup.is_affine() || !is_cheap_to_plot(setup)) continue;
    try {
      const Certificate certificate = Certificate::of(setup, guarantee.measure(constants));
      at.sharp_factor = certificate.sharp_factor(kPlotDigits);
      if (!certificate.bounds_whole_error()) continue;
      at.mean_square_rate = mean_square_rate(setup, *at.sharp_factor, kPlotDigits);
    } catch (const WorkLimit&) {
      // The plot then lacks this point.
    }
  }
  return factors;
}

/// Unless the operators are affine, the expectation walks the whole tree of draws.
std::uint64_t affordable_steps(const Setup& setup) {
  constexpr double kMostSteps = 24;
  constexpr double kMostLeaves = 256;
  const double draws = std::max(setup.draw_count(), 2.0);
  return static_cast<std::uint64_t>(
      setup.is_affine() ? kMostSteps : std::max(1.0, std::log2(kMostLeaves) / std::log2(draws)));
}

std::vector<double> drift_of_double(const MethodShape& shape, const Instance& instance,
                                    std::uint64_t seed) {
  constexpr std::size_t kSteps = 100;
  const RunRequest request{*instance.problem, shape.name, *instance.run.gamma,
                           stated_start(instance, shape)};
  const std::unique_ptr<Run> coarse = start_run("double", request);
  const std::unique_ptr<Run> fine = start_run("mp50", request);
  Sampler sampler = seeded_sampler(*instance.problem, shape, coin_probability(instance), seed);
  std::vector<double> drift;
  while (true) {
    drift.push_back(std::sqrt(round_to<double>((coarse->x() - fine->x()).squaredNorm())));
    if (drift.size() > kSteps) return drift;
    const Draw<> draw = next_draw(sampler, shape, batch_size(instance, shape));
    coarse->step(draw);
    fine->step(draw);
  }
}

Illustration illustrate_on(const Bound& guarantee, Instance instance, std::uint64_t seed) {
  const MethodShape& shape = guarantee.method.shape;
  const Analysis analysis(instance.problem);
  const Setup setup = stated_setup(guarantee, analysis, instance);
  need(is_cheap_to_plot(setup), "it is too large to plot quickly");
  RunSettings& run = instance.run;
  if (run.method != shape.name) run.w0 = run.a0 = {};
  const bool own_start = run.x0.has_value();
  if (!own_start) run.x0 = ExactVector::Ones(instance.problem->dimension());
  if (!run.gamma)
    run.gamma = central_step(guarantee, valid_constants(guarantee, analysis, instance));
  const ExpectResult expected = expect(guarantee, analysis, instance, affordable_steps(setup));
  return {guarantee.id,
          expected.used,
          sweep_factors(guarantee, analysis, instance),
          expected.steps,
          drift_of_double(shape, instance, seed),
          own_start};
}

Illustration illustrate(const Bound& guarantee, const std::optional<Instance>& problem,
                        std::uint64_t seed) {
  constexpr std::string_view kStandIn = "diagonal";
  std::string why_not;
  try {
    if (problem) return illustrate_on(guarantee, *problem, seed);
  } catch (const std::runtime_error& error) {
    why_not = error.what();
  }
  Illustration illustration = illustrate_on(guarantee, builtin_problem(kStandIn), seed);
  illustration.builtin = "builtin:" + std::string(kStandIn);
  illustration.why_builtin = why_not;
  return illustration;
}

}  // namespace

Illustration illustrate_factors(const Bound& guarantee, const Analysis& analysis,
                                const Instance& instance) {
  Illustration illustration{guarantee.id,
                            {std::string(guarantee.method.shape.name), guarantee.title}};
  try {
    illustration.factors = sweep_factors(guarantee, analysis, instance);
  } catch (const Unavailable&) {
    // The result itself gives the reason.
  }
  return illustration;
}

std::vector<Illustration> illustrate_own(const Theorem& theorem, const RunSettings& stated,
                                         const std::optional<Instance>& problem) {
  constexpr std::uint64_t kSteps = 24;
  constexpr std::array kInverseSteps{4L, 16L, 64L, 256L};
  constexpr std::size_t kMostNumbers = 100;
  const bool is_small =
      problem && problem->problem->is_affine() &&
      problem->problem->size() * static_cast<std::size_t>(problem->problem->dimension()) <=
          kMostNumbers;
  Instance instance = is_small ? *problem : Instance{builtin_problem("diagonal").problem, stated};
  if (!is_small) {
    instance.run.x0.reset();
    instance.run.w0 = instance.run.a0 = {};
  }
  const bool own_start = instance.run.x0.has_value();
  if (!own_start) instance.run.x0 = ExactVector::Ones(instance.problem->dimension());
  const Analysis analysis(instance.problem);
  for (const long inverse : kInverseSteps) {
    instance.run.gamma = stated.gamma.value_or(fraction(1, inverse));
    try {
      const ExpectResult expected = expect_own(&theorem, analysis, instance, kSteps);
      if (expected.verdict == Verdict::not_applicable || expected.steps.empty()) continue;
      if (expected.factor >= Rational(1) && !stated.gamma && inverse != kInverseSteps.back())
        continue;
      return {{theorem.name,
               expected.used,
               {},
               expected.steps,
               {},
               own_start,
               is_small ? "" : "builtin:diagonal",
               is_small || !problem ? "" : "it is not small and affine"}};
    } catch (const std::runtime_error&) {
      break;  // the claims themselves give the reason
    }
  }
  return {};
}

std::vector<Illustration> illustrate_theorems(const Subject& subject, const VerifyResult& result,
                                              const std::optional<Instance>& problem) {
  std::vector<Illustration> illustrations;
  for (const Bound& guarantee : subject.guarantees) {
    const auto was_checked = [&](const ClaimResult& claim) {
      return claim.id.starts_with(guarantee.id + '.') && claim.tally.cases > 0;
    };
    if (std::ranges::none_of(result.claims, was_checked)) continue;
    illustrations.push_back(illustrate(guarantee, problem, result.seed));
  }
  return illustrations;
}

}  // namespace proxcheck
