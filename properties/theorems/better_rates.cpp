#include "oracle/constants/value_set.hpp"
#include "properties/claims/claims.hpp"
#include "properties/claims/sharpness.hpp"

// The factors of L-SVRP and Point-SAGA with a better V than the paper's: proofs/BetterRates.v.
namespace proxcheck {
namespace {

/// A short fraction above x, by at most 1e-12 of its distance from 0 and from 1.
Rational just_above(const Rational& x) {
  const Rational room = std::min(x, abs(1 - x)) * power(Rational(10), -12);
  return simplest_between(x + room / 2, x + room);
}

/// The larger root of ρ² − sum·ρ + product, which is not negative; just above it if it is
/// irrational.
Rational larger_root(const Rational& sum, const Rational& product) {
  const Rational square = sum * sum - 4 * product;
  const Integer scale = Integer(1) << (128 + bit_size(sum) + bit_size(product));
  Integer remainder;
  const Integer whole = sqrt(numerator(square) * denominator(square) * scale * scale, remainder);
  const Rational root =
      (sum + Rational(remainder == 0 ? whole : whole + 1, denominator(square) * scale)) / 2;
  return remainder == 0 ? root : just_above(root);
}

Rational resolvent_gain(const Parameters& c) { return power(1 + c.gamma * c.mu, 2); }

/// One step takes E‖x − x*‖² and E‖w − x*‖² at most by the matrix [[a, b], [pa, 1 − p + pb]].
Rational better_snapshot_factor(const Parameters& c) {
  const Rational a = 1 / resolvent_gain(c);
  const Rational b = a * c.gamma * c.gamma * c.spread2;
  const Rational root = larger_root(a + 1 - c.p + c.p * b, a * (1 - c.p));
  return root == a ? just_above(a) : root;  // or V would leave the snapshot out
}

/// Its best step and rate are Theorem 3's. It gains at every other step.
Bound better_l_svrp(const Bound& theorem3) {
  return {
      .id = "better-l-svrp",
      .title = "The better L-SVRP bound",
      .method = theorem3.method,
      .spread = Spread::expected_similarity,
      .factor = better_snapshot_factor,
      .weight =
          [](const Parameters& c) {
            return (better_snapshot_factor(c) * resolvent_gain(c) - 1) / c.p;
          },
      // With no spread a whole range of steps is best.
      .best_step = [step = theorem3.best_step](
                       const Parameters& c) { return c.spread2 > 0 ? step(c) : std::nullopt; },
      .best_rate = theorem3.best_rate,
      .complexity = theorem3.complexity,
      .step_limit =
          [](const Parameters& c) { return finite_quotient(2 * c.mu, c.spread2 - c.mu * c.mu); },
      .calls_per_step = theorem3.calls_per_step,
      .proofs = {"better_lsvrp_selected", "better_lsvrp_best_step", "better_lsvrp_range"},
      .rounded_step = theorem3.best_step};
}

/// The least ρ ≥ 1 − 1/n with ργ²δ̃²(1 − ρ) ≤ (ρ(1 + 2γμ) − 1)(ρ − 1 + 1/n).
Rational better_table_factor(const Parameters& c) {
  const Rational gain = 1 + 2 * c.gamma * c.mu;
  const Rational spread = c.gamma * c.gamma * c.spread2;
  const Rational kept = 1 - 1 / c.n;
  return larger_root((1 + gain * kept + spread) / (gain + spread), kept / (gain + spread));
}

QuadraticForm better_table_lyapunov(const Parameters& c) {
  const Rational factor = better_table_factor(c);
  return squared(deviation::x()) + factor * c.gamma * c.gamma * squared(deviation::stored()) +
         (factor * (1 + 2 * c.gamma * c.mu) - 1) * squared(deviation::row());
}

/// The positive root of nδ̃²γ² + (n − 1)μγ = 1, at which the factor is 1/(1 + γμ).
std::optional<Rational> better_table_step(const Parameters& c) {
  const auto step = finite_quotient(1, larger_root((c.n - 1) * c.mu, -c.n * c.spread2));
  return step ? std::optional(round_to_digits(*step, 6, Rounding::nearest)) : step;
}

/// Assumption 3 may choose a*ᵢ anew for each table, but V holds one choice. On x + ∂|x| twice, a
/// table of 1 and −1 at x* stays there for ever.
Known<Rational> spread_at_unique_elements(Spread spread, const Analysis& analysis) {
  Known<Rational> known = certified_spread(spread, analysis);
  if (!known.value || analysis.problem().size() == 1 ||
      !analysis.problem().has<terms::set_valued>())
    return known;
  const Known<RealVector>& solution = analysis.solution();
  if (!solution.value) return {.why_not = solution.why_not, .verdict = solution.verdict};
  const Verdict unique = decide([&] {
    return verdict_of(std::ranges::all_of(analysis.enclosed()->operators, [&](const auto& op) {
      return value_set(op, *solution.value).is_one_point();
    }));
  });
  if (unique == Verdict::holds) return known;
  return {.why_not = "V measures the table from the elements at x*, so x* must lie on no kink",
          .verdict = unique == Verdict::violated ? Verdict::not_applicable : Verdict::undecided};
}

Bound better_point_saga(const Bound& theorem4) {
  return {.id = "better-point-saga",
          .title = "The better Point-SAGA bound",
          .method = theorem4.method,
          .spread = Spread::average_similarity,
          .spread_bound = spread_at_unique_elements,
          .factor = better_table_factor,
          .calls_per_step = theorem4.calls_per_step,
          .proofs = {"better_saga"},
          .lyapunov = better_table_lyapunov,
          .rounded_step = better_table_step};
}

Outcome check_better_table_step(const Trial& trial) {
  const Application applied = trial.application();
  const Bound& bound = trial.guarantee();
  const std::optional<Rational> step = bound.step_to_take(applied.parameters);
  need(step.has_value(), "no finite step is best here");
  const auto factor_at_share = [&](long thousandths) {
    Parameters c = applied.parameters;
    c.gamma = *step * fraction(thousandths, 1000);
    return bound.factor(c);
  };
  Outcome outcome;
  outcome.require(
      verdict_of(factor_at_share(1000) < std::min(factor_at_share(999), factor_at_share(1001))),
      "a step 0.1% from the advised one has a greater factor");
  return outcome;
}

}  // namespace

void add_better_rates(Catalogue& catalogue) {
  const Bound l_svrp = better_l_svrp(catalogue.subject.about("l-svrp"));
  const Bound point_saga = better_point_saga(catalogue.subject.about("point-saga"));
  for (const Bound& bound : {l_svrp, point_saga}) {
    catalogue.add(bound);
    catalogue.claims.push_back(first_branch_sharpness(bound));
  }
  catalogue.claims.push_back(
      {point_saga.id + ".best-step", "A step 0.1% from the advised one has a greater factor.",
       Evidence::formulas, "point-saga", "better_saga_best_step",
       problems_for(point_saga, Operators::affine), check_better_table_step});
}

}  // namespace proxcheck
