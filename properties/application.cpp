#include "properties/application.hpp"

#include <fmt/format.h>

#include "oracle/constants/monotonicity.hpp"
#include "oracle/constants/value_set.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck {
namespace {

const char* failure_of(const Operator<Rational>& op) {
  return is_monotonicity_sharp(op) ? "fails" : "is not known to hold";
}

void check_stated_mu(const Analysis& analysis, const Rational& mu) {
  need(mu > 0, "Assumption 1 (strong monotonicity) needs mu > 0");
  for (std::size_t i = 0; i < analysis.problem().size(); ++i) {
    const Verdict valid = is_strongly_monotone(analysis.problem().operators[i], mu);
    if (valid == Verdict::holds) continue;
    const bool fails = valid == Verdict::violated;
    throw Unavailable(
        fmt::format("Assumption 1 (strong monotonicity) {} with the stated mu = {}, at operator {}",
                    fails ? failure_of(analysis.problem().operators[i]) : "could not be decided",
                    exact_text(mu), i),
        fails ? Verdict::not_applicable : Verdict::undecided);
  }
}

/// Empty if it is not stated.
std::optional<Rational> checked_spread(Spread spread, const Analysis& analysis,
                                       const StatedConstants& stated) {
  const bool expected = spread == Spread::expected_similarity;
  const std::optional<Rational>& constant = expected ? stated.delta2 : stated.delta_tilde2;
  if ((!expected && spread != Spread::average_similarity) || !constant) return std::nullopt;
  const Similarity& similarity = need(expected ? analysis.delta2() : analysis.delta_tilde2());
  const Verdict valid = similarity.admits(*constant);
  if (valid == Verdict::holds) return constant;
  throw Unavailable(fmt::format("Assumption {} {} with the stated {} = {}; {} is valid",
                                expected ? "2 (expected similarity)" : "3 (average similarity)",
                                valid == Verdict::violated ? "fails" : "is not known to hold",
                                name_of(spread), exact_text(*constant),
                                decimal_text(similarity.upper, 12, Rounding::up)));
}

Rational step_from(const Bound& guarantee, const Parameters& constants) {
  if (const auto best = guarantee.step_to_take(constants)) return *best;
  throw InputError(
      fmt::format("no finite step is best for {}{}: the factor of {} keeps falling as gamma grows; "
                  "give --gamma",
                  guarantee.method.shape.name,
                  guarantee.spread == Spread::noise ? "" : " on this problem", guarantee.title));
}

void check_table(const Analysis& analysis, const Start<ExactVector>& start) {
  for (std::size_t i = 0; i < start.a0.size(); ++i) {
    const RealVector w = to_real(start.w0.empty() ? start.x0 : start.w0[i]);
    const Verdict admissible = decide(
        [&] { return is_element(analysis.enclosed()->operators[i], w, to_real(start.a0[i])); });
    if (admissible == Verdict::holds) continue;
    throw Unavailable(fmt::format("row {0} of a0 is not an element of operator {0} at its w0", i));
  }
}

}  // namespace

Rational valid_mu(const Analysis& analysis, const Instance& instance) {
  if (instance.constants.mu) {
    check_stated_mu(analysis, *instance.constants.mu);
    return *instance.constants.mu;
  }
  const auto& [mu, weakest] = need(analysis.monotonicity());
  if (mu.lower > 0) return analysis.safe_bound(mu, Rounding::down);
  throw Unavailable(fmt::format("Assumption 1 (strong monotonicity) {}: operator {} has mu = {}",
                                mu.upper > 0 ? "could not be decided"
                                             : failure_of(analysis.problem().operators[weakest]),
                                weakest, decimal_text(mu.lower, 6)),
                    mu.upper > 0 ? Verdict::undecided : Verdict::not_applicable);
}

Rational valid_spread(const Bound& guarantee, const Analysis& analysis,
                      const StatedConstants& stated) {
  const std::optional<Rational> constant = checked_spread(guarantee.spread, analysis, stated);
  // A bound may need more of the problem than the constant itself does, even where that is stated.
  return constant.value_or(need(guarantee.spread_bound(guarantee.spread, analysis)));
}

Parameters valid_constants(const Bound& guarantee, const Analysis& analysis,
                           const Instance& instance) {
  Rational mu = valid_mu(analysis, instance);
  const MethodShape& shape = guarantee.method.shape;
  need(!shape.draws_uniformly() || analysis.problem().is_uniform(),
       shape.has_table() ? "a table's mean needs uniform draws, and the probabilities are not equal"
                         : "a batch is drawn uniformly, and the probabilities are not equal");
  return {std::move(mu),
          valid_spread(guarantee, analysis, instance.constants),
          0,
          coin_probability(instance),
          analysis.problem().size(),
          batch_size(instance, shape)};
}

Parameters stated_parameters(const MethodShape& shape, const Instance& instance) {
  return {0,
          0,
          instance.run.gamma.value_or(0),
          coin_probability(instance),
          instance.problem->size(),
          batch_size(instance, shape)};
}

Lyapunov located(Lyapunov lyapunov, const Analysis& analysis) {
  lyapunov.solution = need(analysis.solution());
  if (lyapunov.form.reads_elements()) lyapunov.elements = need(analysis.selections()).elements;
  return lyapunov;
}

void check_stated_constants(const Analysis& analysis, const StatedConstants& stated) {
  if (stated.mu) check_stated_mu(analysis, *stated.mu);
  checked_spread(Spread::expected_similarity, analysis, stated);
  checked_spread(Spread::average_similarity, analysis, stated);
}

Rational step_size(const Bound& guarantee, const Analysis& analysis, const Instance& instance) {
  if (instance.run.gamma) return *instance.run.gamma;
  return step_from(guarantee, valid_constants(guarantee, analysis, instance));
}

Start<ExactVector> valid_start(const MethodShape& shape, const Analysis& analysis,
                               const Instance& instance) {
  Start<ExactVector> start = stated_start(instance, shape);
  check_table(analysis, start);
  return start;
}

Application::Application(const Bound& theorem, const Analysis& analysis, const Instance& instance)
    : guarantee(&theorem), parameters(valid_constants(theorem, analysis, instance)) {
  parameters.gamma = instance.run.gamma ? *instance.run.gamma : step_from(theorem, parameters);
  setup = setup_for(theorem, analysis, parameters);
  start = valid_start(theorem.method.shape, analysis, instance);
  lyapunov = located(theorem.measure(parameters), analysis);
  factor = theorem.factor(parameters);
  noise = theorem.noise(parameters);
}

StatedConstants as_stated(const Bound& guarantee, const Parameters& parameters) {
  StatedConstants stated{parameters.mu};
  if (guarantee.spread == Spread::expected_similarity) stated.delta2 = parameters.spread2;
  if (guarantee.spread == Spread::average_similarity) stated.delta_tilde2 = parameters.spread2;
  return stated;
}

}  // namespace proxcheck
