#include "judge/vectors/edges.hpp"

#include <algorithm>

#include "judge/vectors/kinks.hpp"

namespace proxcheck::vectors {
namespace {

/// A change to an ordinary draft, which is tried on each of these kinds of operator.
struct Edge {
  std::string_view name;
  std::string_view comment;
  std::vector<std::string_view> kinds;
  void (*apply)(Draft&);
};

Operator<Rational>& first_operator(Draft& draft) { return draft.problem.operators.front(); }

void scale_labels(Draft& draft, const Rational& factor) {
  for (Operator<Rational>& op : draft.problem.operators) op.loss->label *= factor;
}

void remove_l2(Draft& draft) {
  for (Operator<Rational>& op : draft.problem.operators) op.shift = 0;
  draft.mu = 0;
}

/// The first coordinate stays on the center, where a ratio of weight to distance is 0/0.
void zero_weights(Draft& draft) {
  for (Operator<Rational>& op : draft.problem.operators) {
    op.abs = {{Rational(0)}};
    if (op.offset.size() != 0) op.offset[0] = 0;
    if (op.loss) op.loss->features.erase(op.loss->features.begin());
  }
  (*draft.run.x0)[0] = 0;
  for (ExactVector& w : draft.run.w0) w[0] = 0;
}

void start_at_zero(Draft& draft) {
  draft.run.x0->setZero();
  draft.run.w0.clear();
}

/// Closes the first so many sides of the box, each on a point that is not 0.
void pinch_box(Draft& draft, Index sides) {
  for (Operator<Rational>& op : draft.problem.operators) {
    for (Index j = 0; j < sides; ++j) {
      const Rational point = fraction(4 * j - 3, 4);
      at(op.box, j) = {point, point};
    }
  }
  // A single resolvent may start outside; a method takes elements at its start.
  if (draft.problem.size() > 1) confine_to_domain(first_operator(draft), *draft.run.x0);
  for (ExactVector& w : draft.run.w0) confine_to_domain(first_operator(draft), w);
}

std::vector<Edge> all_edges() {
  const std::vector<std::string_view> margins{"logistic", "hinge"};
  const std::vector<std::string_view> losses{"squared", "logistic", "hinge"};
  return {
      {"large-labels", "Labels of size 3, whose square is not 1", margins,
       [](Draft& draft) { scale_labels(draft, 3); }},
      {"small-labels", "Labels of size 1/4, whose square is not 1", margins,
       [](Draft& draft) { scale_labels(draft, fraction(1, 4)); }},
      {"zero-label", "A label of 0, by which nothing may be divided", losses,
       [](Draft& draft) { first_operator(draft).loss->label = 0; }},
      {"zero-row",
       "A row of zeros, by whose norm nothing may be divided",
       {"squared", "logistic", "hinge", "loss-l1"},
       [](Draft& draft) { first_operator(draft).loss->features.clear(); }},
      {"zero-l2", "An l2 weight of 0", losses, remove_l2},
      {"zero-weight",
       "An l1 weight of 0, with a coordinate on its center",
       {"abs", "loss-l1"},
       zero_weights},
      {"zero-start",
       "A start of 0, by whose norm nothing may be divided",
       {"affine", "abs", "box", "squared", "logistic", "hinge", "loss-l1"},
       start_at_zero},
      {"closed-side",
       "A box whose two bounds are equal in one coordinate",
       {"box", "mixed"},
       [](Draft& draft) { pinch_box(draft, 1); }},
      {"one-point",
       "A box of one point",
       {"box"},
       [](Draft& draft) { pinch_box(draft, draft.problem.dimension()); }},
  };
}

void add_edges(Shelf& shelf, const Gammas& gammas, std::size_t steps,
               const std::function<Draft(Ingredients&, const OperatorKind&)>& ordinary) {
  for (const Edge& edge : all_edges()) {
    for (const std::string_view kind : edge.kinds) {
      shelf.add(kind, edge.name, edge.comment, gammas, steps,
                [ordinary, kind, apply = edge.apply](Ingredients& parts) {
                  Draft draft = ordinary(parts, operator_kind(kind));
                  apply(draft);
                  return draft;
                });
    }
  }
}

/// An operator that is one term and nothing else, from a start that meets each of its pieces.
void add_bare_terms(Shelf& shelf, const Gammas& gammas) {
  const ExactVector multiples{{-3, -1, fraction(-1, 2), 0, fraction(1, 2), 1, 3}};
  const Index d = multiples.size();
  const auto bare = [&multiples](const Operator<Rational>& op, const Rational& unit) -> Drafter {
    const Draft draft{uniform_sum<Rational>({op}), 0, {.x0 = multiples * unit}};
    return [draft](Ingredients& /*parts*/) { return Draft(draft); };
  };
  const auto box = [d](const Bounds<Rational>& side) {
    return Operator<Rational>{.dimension = d, .box = {static_cast<std::size_t>(d), side}};
  };
  const Rational size = fraction(3, 4);
  for (const Rational& gamma : gammas) {
    shelf.add("abs", "soft-threshold", "A soft threshold, with no matrix and no offset", {gamma}, 1,
              bare({.dimension = d, .abs = {{size}}}, gamma * size));
  }
  shelf.add("box", "clip", "A clip, with no matrix and no offset", gammas, 1,
            bare(box({-size, size}), size));
  shelf.add("box", "clip-at-zero", "A clip from below at 0, which is not the same as no bound",
            gammas, 1, bare(box({Rational(0), std::nullopt}), size));
}

/// Each row of the table starts on a kink, with an element that is not the one of least norm.
void add_given_elements(Shelf& shelf) {
  for (const std::string_view name : kKinkedKinds) {
    shelf.add(name, "given-a0", "The table starts from a0, and not from least-norm elements",
              {fraction(1, 4), 2}, kUsualSteps, [name](Ingredients& parts) {
                Draft draft = drawn_problem(parts, operator_kind(name), 3);
                for (Operator<Rational>& op : draft.problem.operators) {
                  op.abs.resize(std::min<std::size_t>(op.abs.size(), 1));
                  const Kink kink = kink_of(op, parts.vector(op.dimension, 2));
                  draft.run.w0.push_back(kink.point);
                  draft.run.a0.emplace_back(kink.end + kink.span * fraction(7, 8));
                }
                confine_to_domain(first_operator(draft), *draft.run.x0);
                return draft;
              });
  }
}

}  // namespace

void add_resolvent_edges(Shelf shelf) {
  const Gammas gammas{fraction(1, 8), 2};
  add_edges(shelf, gammas, 1, [](Ingredients& parts, const OperatorKind& kind) {
    return drawn_problem(parts, kind, 1);
  });
  add_bare_terms(shelf, gammas);
}

void add_run_edges(Shelf shelf) {
  add_edges(shelf, {fraction(1, 2)}, kUsualSteps,
            [shape = shelf.shape()](Ingredients& parts, const OperatorKind& kind) {
              return drawn_run(parts, kind, shape);
            });
  if (shelf.shape().has_table()) add_given_elements(shelf);
}

}  // namespace proxcheck::vectors
