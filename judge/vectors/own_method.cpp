#include "judge/vectors/own_method.hpp"

#include <algorithm>

#include "judge/vectors/shelf.hpp"
#include "src/operators/kinks.hpp"

namespace proxcheck::vectors {
namespace {

/// Smooth operators with one regulariser, which is what splitting methods are for.
constexpr std::array<OperatorKind, 3> kCompositeKinds{{
    {.name = "squared-l1",
     .description = "The elastic net",
     .abs = true,
     .loss = LossKind::squared},
    {.name = "logistic-l1",
     .description = "Logistic regression with an l1 penalty",
     .abs = true,
     .loss = LossKind::logistic},
    {.name = "affine-box",
     .description = "Dense affine operators on a box",
     .dense = true,
     .box = true},
}};

std::size_t operators_for(const RunSettings& stated, Ingredients& parts) {
  const Scheme& scheme = *stated.scheme;
  for (const auto& [name, values] : stated.parameters) {
    if (scheme.parameters.contains(list_key(name))) return values.size();
  }
  if (scheme.sampling == Sampling::none && scheme.fixed_operators() > 0)
    return scheme.fixed_operators();
  std::size_t batch = stated.batch.value_or(0);
  if (scheme.batch.is_number()) batch = numerator(scheme.batch.number()).convert_to<std::size_t>();
  return std::max({std::size_t{3}, scheme.fixed_operators(), batch + 1}) + parts.below(2);
}

/// Unequal binary fractions that add up to 1.
std::vector<Rational> drawn_weights(std::size_t n, Ingredients& parts) {
  std::vector<Rational> weights{1};
  while (weights.size() < n) {
    Rational& largest = *std::ranges::max_element(weights);
    const Rational taken = largest * (parts.below(2) == 0 ? fraction(1, 4) : fraction(1, 2));
    largest -= taken;
    weights.push_back(taken);
  }
  return weights;
}

/// Each case states every parameter, so that a solver needs no defaults.
void fill_parameters(const Scheme& scheme, std::size_t n, Ingredients& parts, RunSettings& run) {
  for (const std::string& key : scheme.parameters) {
    const std::string name = name_in_key(key);
    const bool is_batch = scheme.sampling == Sampling::batch && scheme.batch.mentions(key);
    if (key == symbol::kGamma || key == symbol::kCoin || is_batch || run.parameters.contains(name))
      continue;
    const auto given = scheme.values.find(key);
    if (given != scheme.values.end() && (name == key || given->second.size() == n)) {
      run.parameters[name] = given->second;
    } else {
      run.parameters[name] = name == key
                                 ? std::vector{fraction(1 + static_cast<long>(parts.below(3)), 4)}
                                 : drawn_weights(n, parts);
    }
  }
}

Draft own_draft(const RunSettings& stated, const OperatorKind& kind, Ingredients& parts) {
  const Scheme& scheme = *stated.scheme;
  const std::size_t n = operators_for(stated, parts);
  Draft draft = drawn_problem(parts, kind, n);
  ExactVector x0 = *draft.run.x0;
  confine_to_domain(draft.problem.operators.front(), x0);
  draft.run = stated;
  draft.run.x0 = std::move(x0);
  fill_parameters(scheme, n, parts, draft.run);
  return draft;
}

}  // namespace

std::vector<Recipe> own_recipes(const RunSettings& stated) {
  constexpr std::size_t kManySteps = 40;
  std::vector<Recipe> recipes;
  Shelf shelf(recipes, stated.scheme->name, stated.scheme->shape());
  const bool sweeps = !stated.gamma && stated.scheme->mentions(symbol::kGamma);
  const Gammas one{stated.gamma.value_or(fraction(1, 16))};
  const Gammas many{fraction(1, 1024), fraction(1, 32), fraction(1, 8), fraction(3, 8), 3};
  const auto add = [&](const OperatorKind& kind) {
    const auto draft = [stated, kind](Ingredients& parts) {
      return own_draft(stated, kind, parts);
    };
    shelf.add(kind.name, "", kind.description, sweeps ? many : one, kUsualSteps, draft);
    shelf.add(kind.name, "long", "A longer run", one, kManySteps, draft);
  };
  std::ranges::for_each(kOperatorKinds, add);
  std::ranges::for_each(kCompositeKinds, add);
  for (Recipe& recipe : recipes) recipe.may_fail = true;
  return recipes;
}

}  // namespace proxcheck::vectors
