#pragma once

#include <functional>
#include <string>
#include <vector>

#include "judge/vectors/ingredients.hpp"
#include "judge/vectors/reference_vector.hpp"

namespace proxcheck::vectors {

/// A problem and its starting points, before the draws are added.
struct Draft {
  Problem problem;
  Rational mu;
  RunSettings run{};
};

/// How one case of the suite is drawn. It is drawn again until it is fair.
struct Recipe {
  std::string id;
  std::string kind;
  std::string comment;
  std::string method;
  Rational gamma;
  std::size_t steps;
  std::function<Draft(Ingredients&)> draft;
  bool needs_double = false;  ///< too ill-conditioned to show anything in float
  bool is_edge = false;
  bool on_request = false;  ///< a program that knows only the paper would stumble over it
  bool may_fail = false;    ///< it is left out if no fair case is found
};

std::vector<Recipe> suite_recipes();

}  // namespace proxcheck::vectors
