#pragma once

#include "src/terms/catalogue/span.hpp"

namespace proxcheck::terms {

/// A matrix, as its columns.
using Columns = std::vector<Point>;

/// A singular value decomposition that is only approximate, with proven bounds. There are exactly
/// orthonormal vectors, within `skew` of these, with which the sum of value·left·rightᵀ is within
/// `error` of the matrix in Frobenius norm.
struct Decomposition {
  Point values;  ///< one for each column
  Columns left;  ///< empty where the value is 0
  Columns right;
  Rational skew;
  Rational error;

  /// Encloses that sum with other values, row by row. Each must be 0 where its own is.
  [[nodiscard]] Spans with_values(const Spans& others, std::size_t rows) const;
};

/// For a matrix with no more columns than rows. If it is said to be positive definite, left and
/// right are the same.
Decomposition decompose(const Columns& matrix, int bits, bool is_definite);

}  // namespace proxcheck::terms
