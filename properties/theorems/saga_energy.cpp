#include "oracle/expectation/successor_sums.hpp"
#include "properties/claims/claims.hpp"

namespace proxcheck {
namespace {

Outcome check_energy(const Trial& trial) {
  need(trial.problem().is_uniform(), "a table's mean needs uniform draws");
  const Rational mu = valid_mu(trial.analysis, trial.instance);
  const Rational& gamma = *trial.instance.run.gamma;
  const RealVector& solution = need(trial.analysis.solution());
  const std::vector<RealVector>& at_solution = need(trial.analysis.selections()).elements;
  const auto gap = [&](const RealState& state, std::size_t i) {
    return squared_distance(state.table[i], at_solution[i]) * Rational(gamma * gamma);
  };
  return decide_outcome([&](Outcome& outcome) {
    Process process(trial.setup());
    for (const RealState& state : path_states(trial, process.setup())) {
      Real energy = squared_distance(state.x, solution);
      for (std::size_t i = 0; i < at_solution.size(); ++i) energy += gap(state, i);
      const SuccessorValue table = sum_over_points(process, state, gap);
      const Real next =
          expect_after(process, state, [&](const RealState& after, const Draw<>& draw) {
            return squared_distance(after.x, solution) * Rational(1 + 2 * gamma * mu) +
                   table(after, draw);
          });
      const Real drift = squared_norm(plain_mean(state.table)) * Rational(gamma * gamma);
      outcome.require_at_most(next, energy - drift, "E W+ + 2*gamma*mu*E D+");
    }
  });
}

}  // namespace

void add_saga_energy(Catalogue& catalogue) {
  catalogue.claims.push_back({"saga.energy",
                              "With W = D + gamma^2*sum|a_i - a*_i|^2, E W+ + 2*gamma*mu*E D+ <= W "
                              "- gamma^2*|mean a|^2 at "
                              "every step size, with no similarity.",
                              Evidence::sampled_states, "point-saga", "saga_energy",
                              problems({.operators = Operators::any, .uniform = true}),
                              check_energy});
}

}  // namespace proxcheck
