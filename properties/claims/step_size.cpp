#include "properties/claims/claims.hpp"

namespace proxcheck {
namespace {

Rational factor_at(const Application& applied, const Rational& gamma) {
  Parameters parameters = applied.parameters;
  parameters.gamma = gamma;
  return applied.guarantee->factor(parameters);
}

Rational finite_best_step(const Application& applied) {
  const std::optional<Rational> best = applied.guarantee->best_step(applied.parameters);
  need(best.has_value(), "no finite step is best here");
  return *best;
}

Outcome check_best_step(const Trial& trial) {
  const Application applied = trial.application();
  const Rational best = finite_best_step(applied);
  const Rational rate = trial.guarantee().best_rate(applied.parameters);
  Outcome outcome;
  outcome.require_equal(factor_at(applied, best), rate, "the factor at the best step");
  outcome.require(verdict_of(rate < 1), "the best rate is below 1");
  outcome.require_at_most(rate, applied.factor, "the best rate, against another step's factor,");
  for (const int side : {-1, 1}) {
    const Rational beside = best * (1 + side * power(Rational(10), -12));
    // With no spread, L-SVRP's factor is 1 − p at every step beyond the best.
    const bool may_tie = side > 0 && applied.parameters.spread2 == 0;
    const Rational other = factor_at(applied, beside);
    outcome.require(verdict_of(other > rate || (may_tie && other == rate)),
                    "a step beside the best one has a greater factor");
  }
  return outcome;
}

Outcome check_range(const Trial& trial) {
  const Application applied = trial.application();
  const std::optional<Rational> limit = trial.guarantee().step_limit(applied.parameters);
  const Rational nudge = power(Rational(10), -12);
  const Rational edge = limit.value_or(1 / (nudge * applied.parameters.mu));
  Outcome outcome;
  for (const Rational& gamma :
       {applied.parameters.gamma, edge * (1 - nudge), edge, edge * (1 + nudge)}) {
    outcome.require(verdict_of((factor_at(applied, gamma) < 1) == (!limit || gamma < *limit)),
                    "the factor is below 1 exactly for steps below the limit");
  }
  return outcome;
}

Outcome check_iterations(const Trial& trial) {
  const Application applied = trial.application();
  const Rational rate = factor_at(applied, finite_best_step(applied));
  const Rational complexity = trial.guarantee().complexity(applied.parameters);
  const Rational accuracy =
      power(Rational(10), -1 - static_cast<long>(*trial.instance.run.seed % 30));
  return decide_outcome([&](Outcome& outcome) {
    outcome.require_equal(Rational(complexity * (1 - rate)), 1, "complexity*(1 - best rate)");
    if (outcome.verdict != Verdict::holds) return;
    const Rational needed(iterations_needed(rate, accuracy));
    const Real wanted = -log(Real(accuracy));
    if (needed != 1 || rate > accuracy) {
      outcome.require(at_most(wanted, -log(Real(rate)) * needed),
                      "rate^k <= accuracy at the count");
    }
    outcome.require_at_most(needed, wanted * complexity + 1, "the count of iterations");
  });
}

}  // namespace

void add_step_size_claims(const Bound& guarantee, std::vector<Claim>& claims) {
  if (!guarantee.best_step({1, 1, 1, 1, 2})) return;
  const std::string method(guarantee.method.shape.name);
  const auto generate = problems_for(guarantee, Operators::affine);
  claims.push_back({guarantee.id + ".best-step",
                    "The best step minimises the factor, and gives the closed-form rate.",
                    Evidence::formulas, method, guarantee.proofs.best_step, generate,
                    check_best_step});
  claims.push_back({guarantee.id + ".range",
                    "The factor is below 1 exactly for steps below the stated limit.",
                    Evidence::formulas, method, guarantee.proofs.range, generate, check_range});
  claims.push_back({guarantee.id + ".iterations",
                    "At the best step, complexity*log(1/e) iterations reduce E V by the factor e.",
                    Evidence::formulas, method, "", generate, check_iterations});
}

}  // namespace proxcheck
