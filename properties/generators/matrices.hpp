#pragma once

#include <string>
#include <vector>

#include "properties/generators/dice.hpp"

namespace proxcheck {

struct GeneratedMatrices {
  std::vector<ExactMatrix> matrices;
  std::string regime;
};

/// n matrices μI + (positive semidefinite) + (skew), of one regime.
GeneratedMatrices generate_matrices(Die& shape, Die& entries, std::size_t n, Index d,
                                    const Rational& mu);

}  // namespace proxcheck
