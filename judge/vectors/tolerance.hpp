#pragma once

#include "judge/vectors/reference_vector.hpp"

namespace proxcheck::vectors {

/// An estimate, with a wide margin, of how far rounding can carry a stable solver from the path.
/// A bound through norms would grow by a factor with each step and soon hide every fault, so the
/// path's response to errors of rounding's shape is measured instead. docs/vectors.md has the
/// model.
PathTolerance path_tolerance(const VectorCase& input);

}  // namespace proxcheck::vectors
