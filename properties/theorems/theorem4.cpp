#include "properties/claims/claims.hpp"
#include "properties/claims/sharpness.hpp"
#include "src/methods/point_saga.hpp"

namespace proxcheck {
namespace {

Bound theorem4() {
  return {.id = "thm4",
          .title = "Theorem 4",
          .method = Method::of<PointSaga>(),
          .spread = Spread::average_similarity,
          .factor =
              [](const Parameters& c) {
                const Rational shrink = 1 / (1 + c.gamma * c.mu);
                return std::max(shrink, 1 - 1 / c.n + c.gamma * c.spread2 * shrink / (c.n * c.mu));
              },
          .weight = [](const Parameters& c) { return c.gamma * c.mu; },
          .best_step =
              [](const Parameters& c) {
                return finite_quotient(c.mu, c.spread2 + (c.n - 1) * c.mu * c.mu);
              },
          .best_rate =
              [](const Parameters& c) {
                return (c.spread2 + (c.n - 1) * c.mu * c.mu) / (c.spread2 + c.n * c.mu * c.mu);
              },
          .complexity = [](const Parameters& c) { return c.spread2 / (c.mu * c.mu) + c.n; },
          .step_limit =
              [](const Parameters& c) { return finite_quotient(c.mu, c.spread2 - c.mu * c.mu); },
          .calls_per_step = [](const Parameters& /*c*/) { return Rational(1); },
          .correction =
              [](const FiniteSum<Real>& /*sum*/, const RealState& state, std::size_t i) {
                return RealVector(state.table[i] - plain_mean(state.table));
              },
          .proofs = {"thm4", "thm4_best_step", "thm4_range"}};
}

Case generate_balanced_table(const Dice& dice) {
  Die die = dice.shape();
  const std::size_t n = die.size_between(2, 4);
  const Index d = 1 + die.pick(3);
  const std::vector<ExactMatrix> matrices(n, ExactMatrix::Identity(d, d) * generate_mu(die));
  const ExactVector solution = die.vector(d);
  Case sharp{
      instance_of(plant_solution(matrices, generate_probabilities(die, n, true), solution, die))};
  RunSettings& run = sharp.instance.run;
  run.x0 = solution;
  run.w0.assign(n, solution);
  for (std::size_t i = 1; i < n; ++i) {
    const ExactVector shift = die.vector(d);
    run.w0[i] += shift;
    run.w0[0] -= shift;
  }
  sharp.step_scale = die.choose<Rational>({6, 1, 2, 1000});
  return sharp;
}

Outcome check_balanced_table(const Trial& trial) {
  const Application applied = trial.application();
  const Parameters& c = applied.parameters;
  const ExactVector solution = midpoint(applied.lyapunov.solution);
  ExactVector imbalance = ExactVector::Zero(solution.size());
  for (const ExactVector& w : applied.start.w0) imbalance += w - solution;
  need(applied.start.x0 == solution && imbalance == ExactVector::Zero(solution.size()) &&
           is_multiple_of_identity(trial.problem(), c.mu) && c.spread2 == c.mu * c.mu &&
           c.gamma * c.mu * c.n >= 1,
       "this is not one of the instances on which the factor's second branch is met exactly");
  return check_ratio(applied, 1);
}

}  // namespace

void add_theorem4(Catalogue& catalogue) {
  const Bound guarantee = theorem4();
  catalogue.add(guarantee);
  catalogue.claims.push_back(first_branch_sharpness(guarantee));
  catalogue.claims.push_back(
      {"thm4.sharp-table",
       "From x* with a table balanced around it, E V+ equals the factor's second branch exactly.",
       Evidence::sampled_states, "point-saga", "", generate_balanced_table, check_balanced_table});
}

}  // namespace proxcheck
