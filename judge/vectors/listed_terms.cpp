#include "judge/vectors/listed_terms.hpp"

#include <fmt/format.h>

#include "src/operators/kinks.hpp"
#include "src/terms/catalogue/evaluator.hpp"
#include "src/terms/catalogue/samples.hpp"

namespace proxcheck::vectors {
namespace {

using ListedKind = const terms::Kind*;

/// A smooth term and a constraint. The prox of every kind has vectors of its own.
std::vector<ListedKind> kinds_in_vectors() {
  return {terms::find_kind("huber"), terms::find_kind("l2-ball")};
}

/// With a multiple of I the resolvent is the term's own prox, which any library has.
const OperatorKind& base_kind(bool dense) {
  static constexpr OperatorKind kDiagonal{.name = "", .description = ""};
  return dense ? operator_kind("affine") : kDiagonal;
}

/// A constraint is shared, since a correction needs every operator at one point.
Draft with_term(Draft draft, const ListedKind& kind, Ingredients& parts) {
  const bool each_own = parts.below(3) == 0;
  const terms::Draws draws{[&] { return abs(parts.number(2)); }, {}};
  const auto draw = [&] {
    // Only the weight differs between coordinates, as in the libraries that read these cases.
    const auto dimension = static_cast<std::size_t>(draft.problem.dimension());
    const std::string key(kind->keys.front().name);
    const terms::Description term = *with_drawn_keys({kind}, {key}, dimension, false, draws);
    return kind->is_set ? term : *with_drawn_keys(term, {"weight"}, dimension, each_own, draws);
  };
  const terms::Description shared = draw();
  for (Operator<Rational>& op : draft.problem.operators)
    add_listed(kind->is_set ? shared : draw(), op);
  return draft;
}

/// A projection would not be a binary32 number.
void halve_into_domain(const Operator<Rational>& op, ExactVector& x) {
  op.for_each<terms::wall>([&x](const auto& term) {
    while (term.excludes(x)) x /= Rational(2);
  });
}

/// The z whose resolvent, without the term, would lie at that multiple of a point on its seam.
ExactVector argument_near_seam(const Operator<Rational>& op, const Rational& gamma,
                               const Rational& multiple) {
  ExactVector x = ExactVector::Zero(op.dimension);
  op.for_each<terms::general>([&x](const auto& term) { term.move_onto_seam(0, x); });
  x *= multiple;
  ExactVector element;
  op.affine_term().set_element(x, element);
  op.for_each<terms::any>([&](const auto& term) { term.add_element(x, element); });
  return x + element * gamma;
}

void add_seams(Shelf& shelf, const ListedKind& kind, const Rational& gamma) {
  for (const auto& [name, sixteenths] :
       {std::pair{"zero", 0}, {"before-seam", 15}, {"on-seam", 16}, {"after-seam", 17}}) {
    const Rational multiple = fraction(sixteenths, 16);
    shelf.add(kind->name, name,
              fmt::format("Aimed at {}/16 of a point where the term's formula changes", sixteenths),
              {gamma}, 1, [kind, gamma, multiple](Ingredients& parts) {
                Draft draft = with_term(drawn_problem(parts, base_kind(false), 1), kind, parts);
                draft.run.x0 = argument_near_seam(draft.problem.operators.front(), gamma, multiple);
                return draft;
              });
  }
}

void add_on_both_matrices(Shelf& shelf, const ListedKind& kind, const Gammas& gammas,
                          std::size_t steps,
                          const std::function<Draft(Ingredients&, const OperatorKind&)>& draft) {
  for (const bool dense : {false, true}) {
    shelf.add(kind->name, dense ? "dense" : "diagonal",
              dense ? "The term beside a dense matrix" : "The term beside a multiple of I", gammas,
              steps, [draft, dense](Ingredients& parts) { return draft(parts, base_kind(dense)); });
  }
}

}  // namespace

void add_listed_resolvents(Shelf shelf) {
  const Gammas gammas{fraction(1, 32), 1, 32};
  for (const ListedKind& kind : kinds_in_vectors()) {
    add_on_both_matrices(shelf, kind, gammas, 1, [kind](Ingredients& parts, const auto& base) {
      return with_term(drawn_problem(parts, base, 1), kind, parts);
    });
    for (const Rational& gamma : Gammas{fraction(1, 8), 8}) add_seams(shelf, kind, gamma);
  }
}

void add_listed_runs(Shelf shelf) {
  for (const ListedKind& kind : kinds_in_vectors()) {
    add_on_both_matrices(shelf, kind, {fraction(3, 8), 3}, kUsualSteps,
                         [kind, shape = shelf.shape()](Ingredients& parts, const auto& base) {
                           Draft draft = with_term(drawn_run(parts, base, shape), kind, parts);
                           halve_into_domain(draft.problem.operators.front(), *draft.run.x0);
                           for (ExactVector& w : draft.run.w0)
                             halve_into_domain(draft.problem.operators.front(), w);
                           return draft;
                         });
  }
}

}  // namespace proxcheck::vectors
