#pragma once

#include "properties/generators/problems.hpp"

namespace proxcheck {

/// Adds the abs terms, boxes and losses that the recipe allows to an affine problem whose solution
/// is `solution`, on and off their kinks. That stays the solution unless a loss is logistic.
void add_terms(Problem& problem, const ExactVector& solution, const ProblemRecipe& recipe, Die& die,
               std::vector<std::string>& regimes);

}  // namespace proxcheck
