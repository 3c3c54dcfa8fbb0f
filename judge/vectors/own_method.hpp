#pragma once

#include <vector>

#include "judge/vectors/recipes.hpp"

namespace proxcheck::vectors {

/// The cases for a method of the user's own, which `stated` gives with any of its parameters. Not
/// each of them need have a fair instance: a forward step may diverge, or leave a box.
std::vector<Recipe> own_recipes(const RunSettings& stated);

}  // namespace proxcheck::vectors
