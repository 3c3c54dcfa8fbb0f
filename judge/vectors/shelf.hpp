#pragma once

#include <array>
#include <functional>
#include <string_view>
#include <vector>

#include "judge/vectors/recipes.hpp"

// What the recipes are written with.
namespace proxcheck::vectors {

using Drafter = std::function<Draft(Ingredients&)>;
using Gammas = std::vector<Rational>;

constexpr std::size_t kUsualSteps = 8;
constexpr std::array<std::string_view, 3> kKinkedKinds{"abs", "box", "hinge"};

/// n operators of a kind, and a start.
Draft drawn_problem(Ingredients& parts, const OperatorKind& kind, std::size_t n);

/// Now and then with unequal probabilities, or with a memory that does not start at x0.
Draft drawn_run(Ingredients& parts, const OperatorKind& kind, const MethodShape& shape);

/// At `point` the operator's values include the segment from `end` to `end + span`.
struct Kink {
  ExactVector point;
  ExactVector end;
  ExactVector span;
};

/// For an operator with one abs term, a box or a hinge. `x` supplies the free coordinates.
Kink kink_of(const Operator<Rational>& op, ExactVector x);

/// Adds the cases of one method, or of single resolvents, to a list.
class Shelf {
 public:
  Shelf(std::vector<Recipe>& recipes, std::string_view group, const MethodShape& shape)
      : recipes_(recipes), group_(group), shape_(shape) {}

  [[nodiscard]] const MethodShape& shape() const { return shape_; }

  /// One case for each γ.
  void add(std::string_view kind, std::string_view detail, std::string_view comment,
           const Gammas& gammas, std::size_t steps, const Drafter& draft,
           bool needs_double = false);

 private:
  std::vector<Recipe>& recipes_;
  std::string_view group_;
  MethodShape shape_;
};

}  // namespace proxcheck::vectors
