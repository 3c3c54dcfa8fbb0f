#include "properties/generators/listed_terms.hpp"

#include "src/terms/catalogue/evaluator.hpp"
#include "src/terms/catalogue/samples.hpp"

namespace proxcheck {
namespace {

bool suits(const terms::Traits& traits, const ProblemRecipe& recipe) {
  return traits.convex && !(traits.constraint && recipe.no_box) &&
         (traits.rational || recipe.operators == Operators::any);
}

/// The first term drawn that suits the recipe and the dimension. A face of 0 gives l1, which does.
terms::Description first_term(std::size_t dimension, bool each_own, const ProblemRecipe& recipe,
                              const terms::Draws& draws) {
  const std::vector<terms::Kind>& kinds = terms::all_kinds();
  while (true) {
    const auto term = drawn_term(kinds[draws.below(kinds.size())], dimension, each_own, draws);
    if (term && suits(function_of(*term, dimension)->traits, recipe)) return *term;
  }
}

}  // namespace

Case with_listed_term(Case generated, const ProblemRecipe& recipe, Die& die) {
  const terms::Draws draws{[&die] { return die.positive(); },
                           [&die](std::size_t n) {
                             const auto last = static_cast<int>(std::min<std::size_t>(n, 256)) - 1;
                             return die.size_between(0, last);
                           }};
  Problem problem = *generated.instance.problem;
  const auto dimension = static_cast<std::size_t>(problem.dimension());
  const bool each_own = die.once_in(3);
  const terms::Description first = first_term(dimension, each_own, recipe, draws);
  Operator<Rational> alone{.dimension = problem.dimension()};
  add_listed(first, alone);
  // No solution is known where opaque terms differ.
  const bool shared = !die.once_in(2) || alone.has<terms::opaque>() ||
                      (recipe.one_domain && alone.has<terms::constraint>());
  for (Operator<Rational>& op : problem.operators) {
    if (shared || &op == problem.operators.data()) {
      add_listed(first, op);
    } else if (!die.once_in(4)) {
      add_listed(drawn_term(*first.kind, dimension, each_own, draws).value_or(first), op);
    }
  }
  std::erase(generated.regimes, "affine");
  generated.regimes.push_back((shared ? "shared " : "differing ") + std::string(first.kind->name));
  generated.instance = instance_of(std::move(problem));
  return generated;
}

}  // namespace proxcheck
