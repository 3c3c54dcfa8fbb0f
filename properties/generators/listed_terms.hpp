#pragma once

#include "properties/generators/problems.hpp"

namespace proxcheck {

/// An affine problem, now with a listed term of any kind in some or all of its operators. The
/// planted solution moves, to either side of the term's seam.
Case with_listed_term(Case generated, const ProblemRecipe& recipe, Die& die);

}  // namespace proxcheck
