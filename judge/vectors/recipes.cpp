#include "judge/vectors/recipes.hpp"

#include <fmt/format.h>

#include "judge/vectors/kinks.hpp"
#include "properties/builtin_problems.hpp"
#include "src/methods/methods.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck::vectors {
namespace {

using Drafter = std::function<Draft(Ingredients&)>;
using Gammas = std::vector<Rational>;

constexpr std::size_t kUsualSteps = 8;
constexpr std::size_t kLongSteps = 40;
constexpr std::array<std::string_view, 3> kKinkedKinds{"abs", "box", "hinge"};

Gammas swept_gammas() {
  return {fraction(1, 1024), fraction(1, 32), fraction(3, 8), 1, 3, 32, 1024};
}

Draft drawn_problem(Ingredients& parts, const OperatorKind& kind, std::size_t n) {
  const Rational mu = power(2, -static_cast<long>(parts.below(3)));
  const auto d = static_cast<Index>(2 + parts.below(2));
  Draft draft{parts.problem(kind, n, d, mu), mu};
  draft.run.x0 = parts.vector(d, 2);
  return draft;
}

/// Now and then with unequal probabilities, or with a memory that does not start at x0.
Draft drawn_run(Ingredients& parts, const OperatorKind& kind, const MethodShape& shape) {
  Draft draft = drawn_problem(parts, kind, 3 + parts.below(2));
  Problem& problem = draft.problem;
  if (shape.memory != Memory::table && parts.below(3) == 0) {
    problem.probabilities.assign(problem.size(), fraction(1, 4));
    problem.probabilities.back() = fraction(1, 8);
    problem.probabilities.front() = fraction(problem.size() == 3 ? 5 : 3, 8);
  }
  if (parts.below(3) == 0) draft.run.w0.resize(shape.points(problem.size()));
  for (ExactVector& w : draft.run.w0) {
    w = parts.vector(problem.dimension(), 2);
    clamp_to_box(problem.operators.front(), w);
  }
  clamp_to_box(problem.operators.front(), *draft.run.x0);
  return draft;
}

/// At `point` the operator's values include the segment from `end` to `end + span`.
struct Kink {
  ExactVector point;
  ExactVector end;
  ExactVector span;
};

/// For an operator with one abs term, a box or a hinge. `x` supplies the free coordinates.
Kink kink_of(const Operator<Rational>& op, ExactVector x) {
  ExactVector span = ExactVector::Zero(op.dimension);
  if (!op.abs.empty()) {
    x = op.abs.front().center;
    span.setConstant(2 * op.abs.front().weight);
  } else if (op.loss) {
    x[0] += op.loss->label - op.loss->predict(x);
    op.loss->add_features(-op.loss->label, span);
  } else {
    x.setZero();
    x[0] = *op.box[0].lower;
    x[1] = *op.box[1].upper;
    span[0] = -1;
    span[1] = 1;
  }
  ExactVector end;
  least_norm_element(op, x, end);
  if (!op.abs.empty()) end -= span / Rational(2);
  return {std::move(x), std::move(end), std::move(span)};
}

/// Adds the cases of one method, or of single resolvents, to a list.
class Shelf {
 public:
  Shelf(std::vector<Recipe>& recipes, std::string_view group, const MethodShape& shape)
      : recipes_(recipes), group_(group), shape_(shape) {}

  [[nodiscard]] const MethodShape& shape() const { return shape_; }

  void add(std::string_view kind, std::string_view detail, std::string_view comment,
           const Gammas& gammas, std::size_t steps, const Drafter& draft,
           bool needs_double = false) {
    for (const Rational& gamma : gammas) {
      const std::string step = decimal_text(gamma, kVectorDigits);
      recipes_.push_back(
          {fmt::format("{}/{}/{}{}gamma-{}", group_, kind, detail, detail.empty() ? "" : "-", step),
           std::string(kind), fmt::format("{}, at gamma = {}.", comment, step),
           std::string(shape_.name), gamma, steps, draft, needs_double});
    }
  }

 private:
  std::vector<Recipe>& recipes_;
  std::string_view group_;
  MethodShape shape_;
};

void add_thresholds(Shelf& shelf, const OperatorKind& kind, const Rational& gamma) {
  struct Position {
    std::string_view name;
    std::string_view comment;
    long sixteenths;
  };
  constexpr std::array<Position, 5> kPositions{{
      {"before-kink", "The result just misses a kink", -1},
      {"first-edge", "The argument is exactly where results start to land on a kink", 0},
      {"on-kink", "The result is on a kink", 8},
      {"second-edge", "The argument is exactly where results stop landing on a kink", 16},
      {"after-kink", "The result has just left a kink", 17},
  }};
  for (const auto& [name, comment, sixteenths] : kPositions) {
    if (kind.box && sixteenths >= 16) continue;  // a normal cone has no second edge
    const Rational along = fraction(sixteenths, 16);
    shelf.add(kind.name, name, comment, {gamma}, 1, [kind, gamma, along](Ingredients& parts) {
      Draft draft = drawn_problem(parts, kind, 1);
      Operator<Rational>& op = draft.problem.operators.front();
      if (kind.abs) op.abs.resize(1);
      const Kink kink = kink_of(op, *draft.run.x0);
      draft.run.x0 = kink.point + (kink.end + kink.span * along) * gamma;
      return draft;
    });
  }
}

void add_saturated_logistic(Shelf& shelf) {
  for (const int margin : {-1024, -40, 40, 1024}) {
    shelf.add("logistic",
              fmt::format("{}-side-{}", margin < 0 ? "wrong" : "right", std::abs(margin)),
              fmt::format("A margin near {}, where the sigmoid is saturated", margin),
              {fraction(1, 4), 4}, 1, [margin](Ingredients& parts) {
                Draft draft = drawn_problem(parts, operator_kind("logistic"), 1);
                (*draft.run.x0)[0] = draft.problem.operators.front().loss->label * margin;
                return draft;
              });
  }
}

void add_resolvents(Shelf shelf) {
  for (const OperatorKind& kind : kOperatorKinds) {
    shelf.add(kind.name, "", fmt::format("{}: one resolvent", kind.description), swept_gammas(), 1,
              [kind](Ingredients& parts) { return drawn_problem(parts, kind, 1); });
  }
  for (const std::string_view name : kKinkedKinds) {
    for (const Rational& gamma : Gammas{fraction(1, 8), 1, 8}) {
      add_thresholds(shelf, operator_kind(name), gamma);
    }
  }
  add_saturated_logistic(shelf);
}

void add_sweep(Shelf& shelf) {
  const MethodShape shape = shelf.shape();
  const auto drafter = [shape](const OperatorKind& kind) {
    return [kind, shape](Ingredients& parts) { return drawn_run(parts, kind, shape); };
  };
  for (const OperatorKind& kind : kOperatorKinds) {
    shelf.add(kind.name, "", kind.description, swept_gammas(), kUsualSteps, drafter(kind));
  }
  for (const std::string_view name : {"affine", "squared", "logistic"}) {
    shelf.add(name, "long", "A longer run, in which a memory is renewed many times",
              {fraction(1, 4)}, kLongSteps, drafter(operator_kind(name)));
  }
}

void add_starts_on_kinks(Shelf& shelf) {
  for (const std::string_view name : kKinkedKinds) {
    shelf.add(name, "start-on-kink", "The start is exactly on a kink of the first operator",
              {fraction(1, 8), 2}, kUsualSteps, [name](Ingredients& parts) {
                Draft draft = drawn_problem(parts, operator_kind(name), 3);
                draft.run.x0 = kink_of(draft.problem.operators.front(), *draft.run.x0).point;
                return draft;
              });
  }
}

Draft from_drawn_start(Ingredients& parts, Problem problem, const Rational& mu) {
  Draft draft{std::move(problem), mu};
  draft.run.x0 = parts.vector(draft.problem.dimension(), 4);
  return draft;
}

void add_ill_conditioned(Shelf& shelf) {
  constexpr int kMostBitsForFloat = 12;
  for (const int bits : {kMostBitsForFloat, 20}) {
    const auto draft = [bits](Ingredients& parts) {
      return from_drawn_start(parts, parts.ill_conditioned(bits), 1);
    };
    shelf.add("affine", fmt::format("spread-{}-bits", bits),
              fmt::format("Ill-conditioned matrices, with eigenvalues from about 1 to 2^{}", bits),
              {fraction(1, 256), fraction(1, 2), 64}, kUsualSteps, draft, bits > kMostBitsForFloat);
  }
}

void add_paper_examples(Shelf& shelf) {
  const auto builtin = [](std::string_view name, int mu) {
    return [name, mu](Ingredients& parts) {
      return from_drawn_start(parts, *builtin_problem(name).problem, mu);
    };
  };
  const Gammas gammas{fraction(1, 4), 2};
  shelf.add("abs", "paper-example", "The paper's two set-valued operators on the line", gammas,
            kUsualSteps, builtin("paper-example", 0));
  shelf.add("abs", "paper-example-strong",
            "The paper's two set-valued operators, made strongly monotone", gammas, kUsualSteps,
            builtin("paper-example-strong", 1));
  shelf.add("affine", "paper-tight", "The operators for which the paper's Theorem 1 is tight",
            gammas, kUsualSteps, builtin("tight", 1));
  shelf.add("affine", "paper-saddle", "A small saddle-point problem like the paper's experiment",
            {fraction(1, 1024), fraction(1, 8)}, kUsualSteps,
            [](Ingredients& parts) { return from_drawn_start(parts, parts.saddle(), 1); });
}

void add_runs(Shelf shelf) {
  add_sweep(shelf);
  add_starts_on_kinks(shelf);
  add_ill_conditioned(shelf);
  add_paper_examples(shelf);
}

}  // namespace

std::vector<Recipe> suite_recipes() {
  std::vector<Recipe> recipes;
  add_resolvents({recipes, "resolvent", Sppm::kShape});
  std::apply(
      [&](auto... m) {
        (add_runs({recipes, m.kShape.name, m.kShape}), ...);
      },
      ShippedMethods{});
  return recipes;
}

}  // namespace proxcheck::vectors
