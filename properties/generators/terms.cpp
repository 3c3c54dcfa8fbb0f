#include "properties/generators/terms.hpp"

#include "src/operators/kinks.hpp"

namespace proxcheck {
namespace {

class TermMaker {
 public:
  TermMaker(Die& die, ExactVector solution, bool on_kinks)
      : die_(&die), x_(std::move(solution)), on_kinks_(on_kinks) {}

  AbsTerm<Rational> abs_term() {
    AbsTerm<Rational> term{die_->positive(), x_};
    for (Rational& center : term.center) center += signed_gap();
    return term;
  }

  std::vector<Bounds<Rational>> box() {
    std::vector<Bounds<Rational>> sides;
    for (const Rational& x : x_) {
      Bounds<Rational>& side = sides.emplace_back();
      if (!die_->once_in(3)) side.lower = x - gap();
      if (!die_->once_in(3)) side.upper = x + gap();
    }
    return sides;
  }

  Loss<Rational> loss(LossKind kind, const Rational& feature_scale) {
    Loss<Rational> made{kind, {}, die_->choose<Rational>({1, -1, 2, fraction(-1, 2)})};
    for (Index j = 0; j < x_.size(); ++j) {
      if (const Rational value = die_->small(); value != 0) {
        made.features.push_back({j, value * feature_scale});
      }
    }
    const Rational t = made.predict(x_);
    if (kind == LossKind::hinge && t != 0) {
      const Rational margin = 1 + signed_gap();
      made.label = (margin == 0 ? Rational(2) : margin) / t;
    }
    return made;
  }

 private:
  Rational gap() { return on_kinks_ && !die_->once_in(3) ? Rational(0) : die_->positive() / 2; }

  Rational signed_gap() {
    const Rational size = gap();
    return die_->once_in(2) ? -size : size;
  }

  Die* die_;
  ExactVector x_;
  bool on_kinks_;
};

/// Shifts all offsets so that 0 is in the mean at x, where `lean` in [−1, 1] says how far towards
/// an end of their range the subgradients on a kink must be.
void restore_solution(Problem& problem, const ExactVector& x, const Rational& lean) {
  ExactVector mean = ExactVector::Zero(x.size());
  for (std::size_t i = 0; i < problem.size(); ++i) {
    Operator<Rational> op = problem.operators[i];
    if (op.has<terms::irrational>()) op.loss.reset();
    ExactVector a;
    least_norm_element(op, x, a);
    for (Index j = 0; j < x.size(); ++j) {
      for_each_knot(op, j, [&](const terms::Knot<Rational>& knot) {
        if (knot.position == x[j]) a[j] += lean * knot.weight + abs(lean) * knot.wall;
      });
    }
    if (const auto ridge = ridge_of(op); ridge && ridge->margin(x) == 1) {
      a -= ridge->normal(x.size()) * abs(lean);
    }
    mean += a * problem.probabilities[i];
  }
  for (auto& op : problem.operators) op.offset -= mean;
}

void add_separable_terms(Problem& problem, TermMaker& make, bool with_abs, bool with_box,
                         const ProblemRecipe& recipe, Die& die, std::vector<std::string>& regimes) {
  const bool shared = !die.once_in(3);
  const int abs_terms = with_abs ? 1 + int{die.once_in(4)} : 0;
  const bool shared_box = shared || recipe.one_domain;
  for (auto& op : problem.operators) {
    const auto& first = problem.operators.front();
    const bool is_first = &op == &first;
    for (int t = 0; t < abs_terms; ++t) {
      op.abs.push_back(shared && !is_first ? at(first.abs, t) : make.abs_term());
    }
    if (with_box) op.box = shared_box && !is_first ? first.box : make.box();
  }
  if (with_abs) regimes.emplace_back(shared ? "shared abs terms" : "differing abs terms");
  if (with_box) regimes.emplace_back(shared_box ? "shared box" : "differing boxes");
}

void add_losses(Problem& problem, TermMaker& make, LossKind kind, Die& die,
                std::vector<std::string>& regimes) {
  const bool steep = kind == LossKind::logistic && die.once_in(5);
  for (auto& op : problem.operators) {
    if (&op == problem.operators.data() || !die.once_in(4))
      op.loss = make.loss(kind, steep ? 500 : 1);
  }
  regimes.emplace_back(kind == LossKind::squared ? "squared loss"
                       : kind == LossKind::hinge ? "hinge loss"
                                                 : "logistic loss");
  if (steep) regimes.emplace_back("margins in the thousands");
}

}  // namespace

void add_terms(Problem& problem, const ExactVector& solution, const ProblemRecipe& recipe, Die& die,
               std::vector<std::string>& regimes) {
  const int roll = die.pick(recipe.operators == Operators::any ? 7 : 6);
  const bool logistic = roll == 6;
  const bool kinked =
      recipe.operators != Operators::affine && roll >= 3 && (!logistic || die.once_in(3));
  const bool on_kinks = kinked && die.once_in(recipe.no_box ? 4 : 2);
  TermMaker make(die, solution, on_kinks);
  // Bits for abs terms, a box and a hinge; at least one is set if there are kinks.
  const int kinds = kinked ? 1 + die.pick(7) : 0;
  const bool with_box = (kinds & 2) != 0 && !recipe.no_box;
  const bool with_hinge = (kinds & 4) != 0 && !logistic;
  const bool with_abs = (kinds & 1) != 0 || (kinked && !with_box && !with_hinge);
  add_separable_terms(problem, make, with_abs, with_box, recipe, die, regimes);
  if (logistic || with_hinge || die.once_in(6)) {
    const LossKind other = with_hinge ? LossKind::hinge : LossKind::squared;
    add_losses(problem, make, logistic ? LossKind::logistic : other, die, regimes);
  }
  if (problem.is_affine()) regimes.emplace_back("affine");
  if (kinked && !logistic)
    regimes.emplace_back(on_kinks ? "kinks near or at x*" : "x* off the kinks");
  restore_solution(problem, solution, fraction(die.whole(2), logistic ? 3 : 2));
}

}  // namespace proxcheck
