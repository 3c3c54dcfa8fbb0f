#include <algorithm>

#include "oracle/constants/value_set.hpp"
#include "properties/claims/claims.hpp"

namespace proxcheck {
namespace {

void check_memory(const Setup& setup, const RealState& before, const RealState& after,
                  const Draw<>& draw, Outcome& outcome) {
  const bool has_table = setup.method->shape.has_table();
  for (std::size_t j = 0; j < before.w.size(); ++j) {
    const bool moves = has_table ? j == draw.sample : draw.coin;
    outcome.require(equal(after.w[j], moves ? after.x : before.w[j]),
                    "w moves to x+ exactly when the draw says so");
    if (!has_table) continue;
    outcome.require(moves ? is_element(setup.sum->operators[j], after.x, after.table[j])
                          : equal(after.table[j], before.table[j]),
                    "the table holds an element of A_i(w_i), and only the drawn row changes");
  }
}

Outcome check_inclusion(const Trial& trial) {
  constexpr int kSteps = 4;
  need_rational_terms(trial.problem());
  const Setup setup = trial.setup();
  const Start<ExactVector> start = trial.start();
  const ArithmeticScope exact(kLadder.back());
  Outcome outcome;
  Process process(setup);
  Sampler sampler = trial.sampler();
  RealState state = process.start(start);
  for (int k = 1; k <= kSteps && outcome.verdict == Verdict::holds; ++k) {
    const Draw<> draw = sampler.next();
    const RealState before = state;
    process.step(state, draw);
    const RealVector h = trial.guarantee().correction(*setup.sum, before, draw.sample);
    outcome.require(is_element(setup.sum->operators[draw.sample], state.x,
                               (before.x - state.x) / Real(setup.gamma) + h),
                    "(x + gamma*h - x+)/gamma is in A_i(x+) at step " + std::to_string(k));
    check_memory(setup, before, state, draw, outcome);
  }
  return outcome;
}

}  // namespace

void need_rational_terms(const Problem& problem) {
  if (!problem.has<terms::irrational>()) return;
  throw Unavailable("an equation between irrational numbers cannot be decided, and " +
                    std::string(problem.name_of<terms::irrational>()) + " gives such numbers");
}

void add_inclusion_claim(const Bound& guarantee, std::vector<Claim>& claims) {
  if (!guarantee.correction) return;
  const std::string method(guarantee.method.shape.name);
  ProblemRecipe recipe = recipe_for(guarantee, Operators::piecewise_linear);
  recipe.no_box = false;
  recipe.one_domain = guarantee.spread == Spread::expected_similarity;
  // A further bound may define the method anew, and is then held to its own definition.
  const std::string id = "lemma1.inclusion." + method;
  const bool is_first = std::ranges::count(claims, id, &Claim::id) == 0;
  claims.push_back(
      {is_first ? id : guarantee.id + ".inclusion",
       "Every step satisfies its defining inclusion, and updates its memory as defined.",
       Evidence::sampled_states, method, "", problems(recipe), check_inclusion});
}

}  // namespace proxcheck
