#include "oracle/constants/value_set.hpp"
#include "properties/claims/claims.hpp"

namespace proxcheck {
namespace {

Real khaled_jin_bound(const Parameters& c, const Real& start, std::uint64_t k) {
  return raised(Rational(1 / (1 + c.gamma * c.mu)), k) * start +
         Rational(c.gamma * c.spread2 / c.mu);
}

Real least_norm2(const Operator<Real>& op, const RealVector& x) {
  need(wall_gap(op, x).sign() == -1, "the least norm in A_i(x*) is not computed on a wall");
  ValueSet set = value_set(op, x);
  need(!set.hinge, "the least norm in A_i(x*) is not computed on a hinge's kink");
  for (Index j = 0; j < x.size(); ++j) set.base[j] = set.nearest(j, 0);
  return squared_norm(set.base);
}

/// ‖J_i x − x*‖ ≤ ‖x − x*‖/(1+γμ) + γ‖ã_i‖ for each draw, which sums to their bound. The roots are
/// squared out: √a ≤ √b + √c exactly if a − b − c ≤ 0 or (a − b − c)² ≤ 4bc.
Outcome check_ryu_boyd(const Trial& trial) {
  const Application applied = trial.application();
  const Rational gamma2 = power(applied.parameters.gamma, 2);
  return decide_outcome([&](Outcome& outcome) {
    Process process(applied.setup);
    const RealState state = process.start(applied.start);
    const Real b = applied.lyapunov.distance2(state) * applied.factor;
    process.for_each_successor(state, [&](const RealState& next, const WeightedDraw& weighted) {
      const Operator<Real>& op = applied.setup.sum->operators[weighted.draw.sample];
      const Real c = least_norm2(op, applied.lyapunov.solution) * gamma2;
      const Real excess = max(applied.lyapunov.distance2(next) - b - c, 0);
      if (!excess.is_zero())
        outcome.require_at_most(excess * excess, b * c * 4, "the squared excess");
    });
  });
}

Outcome check_patrascu_necoara(const Trial& trial) {
  const Application applied = trial.application();
  const Parameters& c = applied.parameters;
  return check_expectations(applied, [&](const Real& start, std::uint64_t k) {
    return patrascu_necoara_bound(c, c.mu * c.mu, start, k);
  });
}

Outcome check_khaled_jin(const Trial& trial) {
  const Application applied = trial.application();
  return check_expectations(applied, [&](const Real& start, std::uint64_t k) {
    return khaled_jin_bound(applied.parameters, start, k);
  });
}

Outcome check_comparison(const Trial& trial) {
  const Application applied = trial.application();
  const Parameters& c = applied.parameters;
  return decide_outcome([&](Outcome& outcome) {
    const Real start =
        squared_distance(to_real(applied.start.x0), applied.lyapunov.solution).upper();
    for (const std::uint64_t k : {0U, 1U, 2U, 10U, 100U}) {
      const Real bound = settled_bound(trial.guarantee(), c, start, k);
      outcome.require_at_most(bound, khaled_jin_bound(c, start, k),
                              "(10), against Khaled and Jin,");
      outcome.require_at_most(bound, patrascu_necoara_bound(c, c.mu * c.mu, start, k),
                              "(10), against Patrascu and Necoara,");
    }
  });
}

}  // namespace

Real patrascu_necoara_bound(const Parameters& parameters, const Rational& divisor,
                            const Real& start, std::uint64_t k) {
  const Rational growth = power(1 + parameters.gamma * parameters.mu, 2);
  return raised(Rational(1 / growth), k) * start * 2 +
         Rational(2 * growth * parameters.spread2 / divisor);
}

void add_prior_bounds(Catalogue& catalogue) {
  const auto add = [&](const char* id, const char* statement, Evidence evidence, const char* proof,
                       auto check) {
    catalogue.claims.push_back({id, statement, evidence, "sppm", proof,
                                problems({.operators = Operators::piecewise_linear}), check});
  };
  add("prior.ryu-boyd", "Ryu and Boyd's bound on the unsquared error holds, draw by draw.",
      Evidence::sampled_states, "", check_ryu_boyd);
  add("prior.patrascu-necoara", "Patrascu and Necoara's bound holds, with mu^2 below the line.",
      Evidence::sampled_states, "erratum7_repair", check_patrascu_necoara);
  add("prior.khaled-jin", "Khaled and Jin's bound holds.", Evidence::sampled_states, "",
      check_khaled_jin);
  add("prior.comparison", "The bound (10) is below both earlier bounds on the squared error.",
      Evidence::formulas, "thm1_below_khaled_jin", check_comparison);
}

}  // namespace proxcheck
