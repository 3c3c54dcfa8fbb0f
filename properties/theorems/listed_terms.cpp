#include "properties/generators/listed_terms.hpp"

#include <algorithm>

#include "properties/claims/claims.hpp"

namespace proxcheck {
namespace {

/// The same check on other problems. It is a claim of its own, so that adding a kind of term
/// changes no case that a seed gives for another claim.
Claim on_listed_terms(Claim claim, const ProblemRecipe& recipe) {
  claim.id = "terms." + claim.id;
  claim.statement = "With listed terms: " + claim.statement;
  claim.generate = [recipe](const Dice& dice) {
    // The terms' die has nothing else to do on an affine problem.
    Dice plain = dice;
    plain.faces[2] = {};
    Die die = dice.terms();
    return with_listed_term(generate_problem(plain, recipe), recipe, die);
  };
  claim.repeats_another = true;
  return claim;
}

}  // namespace

void add_listed_terms(Catalogue& catalogue) {
  const auto add = [&catalogue](const std::string& id, const ProblemRecipe& recipe) {
    const auto found = std::ranges::find(catalogue.claims, id, &Claim::id);
    catalogue.claims.push_back(on_listed_terms(*found, recipe));
  };
  const auto allowed_by = [&catalogue](const char* method, Operators operators) {
    return recipe_for(catalogue.subject.about(method), operators);
  };
  add("lemma1.contraction", {.operators = Operators::any});
  add("lemma1.inclusion.point-saga", allowed_by("point-saga", Operators::piecewise_linear));
  add("thm1.solution", {.operators = Operators::piecewise_linear});
  add("thm1.step", allowed_by("sppm", Operators::any));
  add("thm2.step", allowed_by("sppm-oc", Operators::any));
  add("thm3.step", allowed_by("l-svrp", Operators::any));
  add("thm4.step", allowed_by("point-saga", Operators::any));
  add("saga.energy", {.operators = Operators::any, .uniform = true});
  add("similarity.expected", allowed_by("sppm-oc", Operators::any));
  add("similarity.average", allowed_by("point-saga", Operators::any));
}

}  // namespace proxcheck
