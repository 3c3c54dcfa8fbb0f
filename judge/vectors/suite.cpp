#include "judge/vectors/suite.hpp"

#include <algorithm>
#include <stdexcept>

#include <tbb/parallel_for.h>

#include "judge/vectors/recipes.hpp"
#include "judge/vectors/reference_path.hpp"
#include "properties/verify.hpp"
#include "src/message_text.hpp"
#include "src/progress.hpp"

namespace proxcheck::vectors {
namespace {

VectorCase drawn_case(const Recipe& recipe, std::size_t steps, Ingredients& parts) {
  Draft draft = recipe.draft(parts);
  const MethodShape shape = scheme_named(recipe.method).shape();
  const Rational p = fraction(1, 2);
  draft.run.method = recipe.method;
  draft.run.gamma = recipe.gamma;
  if (shape.flips_coin()) draft.run.p = p;
  Sampler sampler = seeded_sampler(draft.problem, shape, p, parts.seed());
  if (shape.draws_batch())
    draft.run.batch = std::min<std::size_t>(2 + parts.below(2), draft.problem.size());
  std::vector<Draw<>> draws(steps);
  for (Draw<>& draw : draws) draw = next_draw(sampler, shape, draft.run.batch.value_or(1));
  return {recipe.id,        recipe.kind,
          recipe.comment,   instance_of(std::move(draft.problem), std::move(draft.run)),
          std::move(draws), draft.mu,
          recipe.is_edge};
}

/// An edge may be in the first operator alone.
bool meets_its_edge(const VectorCase& input) {
  return !input.is_edge || std::ranges::count(input.draws, 0U, &Draw<>::sample) > 0;
}

/// Large steps land on kinks or amplify rounding, so a case that keeps failing is shortened.
ReferenceVector first_fair_case(const Recipe& recipe) {
  constexpr std::size_t kMostAttempts = 500;
  constexpr std::size_t kAttemptsAtEachLength = 4;
  const std::size_t most_dropped = recipe.steps - std::min<std::size_t>(recipe.steps, 3);
  Ingredients parts(hash_of(recipe.id));
  for (std::size_t attempt = 0; attempt < kMostAttempts; ++attempt) {
    const std::size_t dropped = std::min(attempt / kAttemptsAtEachLength, most_dropped);
    auto vector = solve_case(drawn_case(recipe, recipe.steps - dropped, parts));
    if (!vector || !meets_its_edge(vector->input)) continue;
    const auto& [in_float, in_double] = vector->tolerance;
    if (vector->is_telling_at(recipe.needs_double ? in_double : in_float)) return *vector;
  }
  throw std::logic_error("no fair case was found for " + recipe.id);
}

std::vector<Recipe> chosen_recipes(const SuiteRequest& request) {
  const std::vector<std::string>& prefixes = request.prefixes;
  std::vector<Recipe> recipes = suite_recipes();
  for (const std::string& prefix : prefixes) {
    if (std::ranges::none_of(recipes, [&](const Recipe& r) { return r.id.starts_with(prefix); })) {
      throw InputError("--case: no id starts with " + excerpt(prefix) + "; ids look like " +
                       recipes.front().id);
    }
  }
  std::erase_if(recipes, [&](const Recipe& recipe) {
    const bool is_wanted = request.with_listed_terms && recipe.id.starts_with(kListedPrefix);
    if (prefixes.empty()) return recipe.on_request && !is_wanted;
    return std::ranges::none_of(prefixes, [&](const auto& p) { return recipe.id.starts_with(p); });
  });
  return recipes;
}

}  // namespace
}  // namespace proxcheck::vectors

namespace proxcheck {

std::vector<ReferenceVector> reference_suite(const SuiteRequest& request) {
  const std::vector<vectors::Recipe> recipes = vectors::chosen_recipes(request);
  std::vector<ReferenceVector> suite(recipes.size());
  Stage stage("making the cases", recipes.size());
  tbb::parallel_for(std::size_t{0}, recipes.size(), [&](std::size_t c) {
    suite[c] = vectors::first_fair_case(recipes[c]);
    if (request.with_flags) suite[c].flags = vectors::exposed_faults(suite[c]);
    stage.advance();
  });
  return suite;
}

}  // namespace proxcheck
