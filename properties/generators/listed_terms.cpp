#include "properties/generators/listed_terms.hpp"

namespace proxcheck {

Case with_listed_term(Case generated, const ProblemRecipe& recipe, Die& die) {
  std::vector<terms::Listed<Rational>> kinds = terms::one_of_each_kind<Rational>();
  std::erase_if(kinds, [&recipe](const auto& kind) {
    const terms::Capabilities can = terms::capabilities_of(kind);
    return (can.constraint && recipe.no_box) ||
           (!can.rational && recipe.operators != Operators::any);
  });
  const terms::Listed<Rational>& kind = at(kinds, die.pick(static_cast<int>(kinds.size())));
  Problem problem = *generated.instance.problem;
  const Index count = die.once_in(3) ? problem.dimension() : 1;
  const auto draw = [&] {
    return terms::generated(kind, count, [&die] { return die.positive(); });
  };
  const bool shared =
      !die.once_in(2) || (recipe.one_domain && terms::capabilities_of(kind).constraint);
  const terms::Listed<Rational> first = draw();
  for (Operator<Rational>& op : problem.operators) {
    if (shared || &op == problem.operators.data()) {
      op.terms.push_back(first);
    } else if (!die.once_in(4)) {
      op.terms.push_back(draw());
    }
  }
  std::erase(generated.regimes, "affine");
  generated.regimes.push_back((shared ? "shared " : "differing ") +
                              std::string(terms::kind_of(kind)));
  generated.instance = instance_of(std::move(problem));
  return generated;
}

}  // namespace proxcheck
