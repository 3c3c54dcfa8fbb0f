#include "properties/claim.hpp"

#include <fmt/format.h>

#include "src/multiprecision/number_text.hpp"

namespace proxcheck {
namespace {

std::string shown(const Real& x) {
  constexpr std::size_t kShortFraction = 100;
  if (x.is_exact() && bit_size(x.midpoint()) <= kShortFraction) return fraction_text(x.midpoint());
  return x.is_finite() ? decimal_text(x.midpoint(), 15) : "unknown";
}

}  // namespace

void Outcome::require(Verdict condition, std::string_view what) {
  if (both(verdict, condition) == verdict) return;
  verdict = condition;
  detail = fmt::format("{}: {}", condition == Verdict::violated ? "false" : "not decided", what);
}

void Outcome::require_at_most(const Real& value, const Real& bound, std::string_view what) {
  const Verdict found = at_most(value, bound);
  if (bound.sign() == 1) closeness = std::max(closeness.value_or(0), (value / bound).approximate());
  if (both(verdict, found) == verdict) return;
  verdict = found;
  detail =
      fmt::format("{} is {}, {} the bound {}", what, shown(value),
                  found == Verdict::violated ? "above" : "too close to call against", shown(bound));
}

void Outcome::require_equal(const Real& value, const Real& wanted, std::string_view what) {
  const Verdict found = equal(value, wanted);
  if (both(verdict, found) == verdict) return;
  verdict = found;
  detail = fmt::format("{} is {}, and should be exactly {}", what, shown(value), shown(wanted));
}

Outcome decide_outcome(const std::function<void(Outcome&)>& check) {
  return decide(
      [&] {
        Outcome outcome;
        try {
          check(outcome);
        } catch (const Unestablished& gap) {
          return Outcome{Verdict::undecided, gap.what()};
        }
        return outcome;
      },
      Outcome{Verdict::undecided, "the limit of precision or work was reached"});
}

Setup Trial::setup() const {
  return setup_for(guarantee(), analysis, stated_parameters(guarantee().method.shape, instance));
}

Start<ExactVector> Trial::start() const {
  return valid_start(guarantee().method.shape, analysis, instance);
}

Sampler Trial::sampler() const {
  return seeded_sampler(problem(), guarantee().method.shape, coin_probability(instance),
                        *instance.run.seed);
}

std::string_view name_of(Evidence evidence) {
  if (evidence == Evidence::all_starts) return "certified for all starts";
  if (evidence == Evidence::sampled_states) return "exact at sampled states";
  if (evidence == Evidence::first_steps) return "exact for the first steps of sampled runs";
  return evidence == Evidence::formulas ? "exact at sampled parameters" : "computed witness";
}

std::function<Case(const Dice&)> problems(const ProblemRecipe& recipe) {
  return [recipe](const Dice& dice) { return generate_problem(dice, recipe); };
}

ProblemRecipe recipe_for(const Bound& guarantee, Operators operators) {
  return {.operators = operators,
          .uniform = guarantee.method.shape.draws_uniformly(),
          .one_domain = guarantee.spread != Spread::noise,
          .no_box = guarantee.spread == Spread::average_similarity};
}

std::function<Case(const Dice&)> problems_for(const Bound& guarantee, Operators operators) {
  if (guarantee.spread != Spread::smoothness) return problems(recipe_for(guarantee, operators));
  ProblemRecipe recipe =
      recipe_for(guarantee, operators == Operators::any ? operators : Operators::affine);
  recipe.symmetric = true;
  return problems(recipe);
}

}  // namespace proxcheck
