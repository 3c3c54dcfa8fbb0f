#include "properties/claims/sharpness.hpp"

#include <algorithm>

namespace proxcheck {
namespace {

Case generate_slow_direction(const Dice& dice, const MethodShape& shape) {
  Die die = dice.shape();
  const std::size_t n = die.size_between(2, 4);
  const Index d = 2 + die.pick(2);
  const Rational mu = generate_mu(die);
  std::vector<ExactMatrix> matrices(n, ExactMatrix::Identity(d, d) * mu);
  for (std::size_t i = 1; i < n; ++i) {
    for (Index j = 1; j < d; ++j) matrices[i](j, j) += 2 * mu * die.positive();
  }
  const ExactVector solution = die.vector(d);
  std::vector<Rational> probabilities = generate_probabilities(die, n, shape.draws_uniformly());
  Case sharp{
      instance_of(plant_solution(std::move(matrices), std::move(probabilities), solution, die))};
  sharp.instance.run.x0 = solution + ExactVector::Unit(d, 0) * die.positive();
  sharp.instance.run.w0.assign(shape.points(n), solution);
  sharp.step_scale = die.choose<Rational>({1, 1, fraction(1, 2), fraction(1, 1000)});
  return sharp;
}

Outcome check_slow_direction(const Trial& trial) {
  const Application applied = trial.application();
  const ExactVector solution = midpoint(applied.lyapunov.solution);
  const ExactVector e = applied.start.x0 - solution;
  const auto acts_as_mu = [&](const Operator<Rational>& op) {
    return op.is_affine() && product(linear_part(op), e) == e * applied.parameters.mu;
  };
  const std::optional<Rational> best = trial.guarantee().best_step(applied.parameters);
  need(std::ranges::count(applied.start.w0, solution) == std::ssize(applied.start.w0) &&
           applied.start.x0 != solution &&
           std::ranges::all_of(trial.problem().operators, acts_as_mu) &&
           (!best || applied.parameters.gamma <= *best),
       "this is not one of the instances on which the factor is met exactly");
  return check_ratio(applied, 1);
}

}  // namespace

bool is_multiple_of_identity(const Problem& problem, const Rational& mu) {
  const Index d = problem.dimension();
  return std::ranges::all_of(problem.operators, [&](const Operator<Rational>& op) {
    return op.is_affine() && linear_part(op) == ExactMatrix::Identity(d, d) * mu;
  });
}

Outcome check_ratio(const Application& applied, const Rational& ratio) {
  return decide_outcome([&](Outcome& outcome) {
    Process process(applied.setup);
    const RealState state = process.start(applied.start);
    const Real next = process.expect_next(state, std::cref(applied.lyapunov));
    const Real bound = applied.lyapunov(state) * applied.factor;
    outcome.require_equal(next, bound * ratio, "E V+");
    outcome.require_at_most(next, bound, "E V+");
  });
}

Claim first_branch_sharpness(const Bound& guarantee) {
  const MethodShape shape = guarantee.method.shape;
  return {guarantee.id + ".sharp",
          "Along a direction in which all operators act as mu, E V+ equals factor*V exactly.",
          Evidence::sampled_states,
          std::string(shape.name),
          "",
          [shape](const Dice& dice) { return generate_slow_direction(dice, shape); },
          check_slow_direction};
}

}  // namespace proxcheck
