#include "judge/vectors/recipes.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "judge/vectors/edges.hpp"
#include "judge/vectors/listed_terms.hpp"
#include "judge/vectors/shelf.hpp"
#include "properties/builtin_problems.hpp"

namespace proxcheck::vectors {
namespace {

constexpr std::size_t kLongSteps = 40;

Gammas swept_gammas() {
  return {fraction(1, 1024), fraction(1, 32), fraction(3, 8), 1, 3, 32, 1024};
}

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
  const auto add_for = [&recipes](std::span<const Scheme> schemes, void (*add)(Shelf)) {
    for (const Scheme& scheme : schemes) add({recipes, scheme.name, scheme.shape()});
  };
  add_resolvents({recipes, "resolvent", Sppm::kShape});
  add_for(paper_schemes(), add_runs);
  const auto first_edge = std::ssize(recipes);
  add_resolvent_edges({recipes, "resolvent", Sppm::kShape});
  add_for(paper_schemes(), add_run_edges);
  std::for_each(recipes.begin() + first_edge, recipes.end(), [](Recipe& r) { r.is_edge = true; });
  const auto first_further = std::ssize(recipes);
  add_for(std::span(known_schemes()).subspan(paper_schemes().size()), add_runs);
  const auto first_listed = std::ssize(recipes);
  add_listed_resolvents({recipes, "resolvent", Sppm::kShape});
  add_for(paper_schemes(), add_listed_runs);
  std::for_each(recipes.begin() + first_listed, recipes.end(),
                [](Recipe& r) { r.id.insert(0, kListedPrefix); });
  std::for_each(recipes.begin() + first_further, recipes.end(),
                [](Recipe& r) { r.on_request = true; });
  return recipes;
}

}  // namespace proxcheck::vectors
