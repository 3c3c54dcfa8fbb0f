#include "properties/claims/claims.hpp"
#include "properties/claims/sharpness.hpp"
#include "src/methods/sppm_oc.hpp"

namespace proxcheck {
namespace {

Bound theorem2() {
  return {
      .id = "thm2",
      .title = "Theorem 2",
      .method = Method::of<SppmOc>(),
      .spread = Spread::expected_similarity,
      .factor =
          [](const Parameters& c) {
            return (1 + c.gamma * c.gamma * c.spread2) / power(1 + c.gamma * c.mu, 2);
          },
      .best_step = [](const Parameters& c) { return finite_quotient(c.mu, c.spread2); },
      .best_rate = [](const Parameters& c) { return c.spread2 / (c.spread2 + c.mu * c.mu); },
      .complexity = [](const Parameters& c) { return c.spread2 / (c.mu * c.mu) + 1; },
      .step_limit =
          [](const Parameters& c) { return finite_quotient(2 * c.mu, c.spread2 - c.mu * c.mu); },
      .calls_per_step = [](const Parameters& c) { return c.n + 2; },
      .correction = [](const FiniteSum<Real>& sum, const RealState& state,
                       std::size_t i) { return deviation_from_mean(sum, state.x, i); },
      .proofs = {"thm2_selected", "thm2_best_step", "thm2_range"}};
}

ExactMatrix scaled_rotation(const Rational& mu, const Rational& s) {
  return ExactMatrix{{mu, mu * s}, {-mu * s, mu}};
}

Case generate_rotations(const Dice& dice) {
  Die die = dice.shape();
  const Rational mu = generate_mu(die);
  Rational s = die.positive();
  s *= power(Rational(10), die.pick(4));
  const ExactVector solution = die.vector(2);
  Case sharp{instance_of(plant_solution({scaled_rotation(mu, s), scaled_rotation(mu, -s)},
                                        {fraction(1, 2), fraction(1, 2)}, solution, die))};
  sharp.instance.constants.delta2 = mu * mu * s * s;
  sharp.step_scale = 1;
  return sharp;
}

Outcome check_rotations(const Trial& trial) {
  const char* const other_instance = "this is not a pair of opposite rotations at the best step";
  const Application applied = trial.application();
  const Problem& problem = trial.problem();
  const Rational& mu = applied.parameters.mu;
  need(problem.is_affine() && problem.size() == 2 && problem.dimension() == 2 &&
           problem.is_uniform(),
       other_instance);
  const Rational s = linear_part(problem.operators[0])(0, 1) / mu;
  need(linear_part(problem.operators[0]) == scaled_rotation(mu, s) &&
           linear_part(problem.operators[1]) == scaled_rotation(mu, -s) &&
           applied.parameters.spread2 == mu * mu * s * s &&
           applied.parameters.gamma * mu * s * s == 1,
       other_instance);
  const Rational top = power(1 + s * s, 2);
  return check_ratio(applied, top / (top + s * s));
}

}  // namespace

void add_theorem2(Catalogue& catalogue) {
  catalogue.add(theorem2());
  catalogue.claims.push_back(
      {"thm2.sharp",
       "On opposite rotations of strength s, E V+ is (1+s^2)^2/((1+s^2)^2+s^2) of the bound, "
       "which tends to 1.",
       Evidence::sampled_states, "sppm-oc", "", generate_rotations, check_rotations});
}

}  // namespace proxcheck
