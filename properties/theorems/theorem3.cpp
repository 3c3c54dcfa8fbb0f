#include "properties/claims/claims.hpp"
#include "properties/claims/sharpness.hpp"
#include "src/methods/l_svrp.hpp"

namespace proxcheck {
namespace {

Bound theorem3() {
  return {.id = "thm3",
          .title = "Theorem 3",
          .method = Method::of<LSvrp>(),
          .spread = Spread::expected_similarity,
          .factor =
              [](const Parameters& c) {
                const Rational shrink = 1 / (1 + c.gamma * c.mu);
                return std::max(shrink, 1 - c.p + c.gamma * c.spread2 * c.p * shrink / c.mu);
              },
          .weight = [](const Parameters& c) { return c.gamma * c.mu / c.p; },
          .best_step =
              [](const Parameters& c) {
                return finite_quotient(c.mu, c.spread2 + (1 - c.p) * c.mu * c.mu / c.p);
              },
          .best_rate =
              [](const Parameters& c) {
                return (c.p * c.spread2 + (1 - c.p) * c.mu * c.mu) /
                       (c.p * c.spread2 + c.mu * c.mu);
              },
          .complexity = [](const Parameters& c) { return c.spread2 / (c.mu * c.mu) + 1 / c.p; },
          .step_limit =
              [](const Parameters& c) { return finite_quotient(c.mu, c.spread2 - c.mu * c.mu); },
          .calls_per_step = [](const Parameters& c) { return 2 + c.p * c.n; },
          .correction = [](const FiniteSum<Real>& sum, const RealState& state,
                           std::size_t i) { return deviation_from_mean(sum, state.w.front(), i); },
          .proofs = {"thm3_selected", "thm3_best_step", "thm3_range"}};
}

Outcome check_certain_refresh(const Trial& trial) {
  constexpr int kSteps = 3;
  need_rational_terms(trial.problem());
  const Start<ExactVector> start{trial.start().w0.front()};
  Setup corrected = trial.setup();
  corrected.method = &trial.subject.about("sppm-oc").method;
  const ArithmeticScope exact(kLadder.back());
  Process with_snapshot(trial.setup());
  Process without(corrected);
  RealState a = with_snapshot.start(start);
  RealState b = without.start(start);
  Sampler sampler = trial.sampler();
  Outcome outcome;
  for (int k = 1; k <= kSteps; ++k) {
    const std::size_t i = sampler.next().sample;
    with_snapshot.step(a, {i, true});
    without.step(b, {i, false});
    outcome.require(equal(a.x, b.x), "the two iterates agree at step " + std::to_string(k));
  }
  return outcome;
}

}  // namespace

void add_theorem3(Catalogue& catalogue) {
  const Bound guarantee = theorem3();
  catalogue.add(guarantee);
  catalogue.claims.push_back(first_branch_sharpness(guarantee));
  catalogue.claims.push_back({"thm3.p-one", "With p = 1 and w0 = x0, L-SVRP is SPPM-OC.",
                              Evidence::sampled_states, "l-svrp", "",
                              problems(recipe_for(guarantee, Operators::piecewise_linear)),
                              check_certain_refresh});
}

}  // namespace proxcheck
