#pragma once

#include <optional>

#include "src/linear_algebra.hpp"

// Plain linear algebra in double, compiled once. Proofs rely on the two products, which sum each
// entry's terms in some order. The rest only propose.
namespace proxcheck::verified {

using Doubles = Matrix<double>;

Doubles plain_product(const Doubles& a, const Doubles& b);

/// Adds a·bᵀ to the lower triangle of `sum`.
void add_lower_product(const Doubles& a, const Doubles& b, Doubles& sum);

/// A lower triangular L with LLᵀ near the symmetric matrix. Empty if that seems not to be definite.
std::optional<Doubles> propose_cholesky(const Doubles& a);

/// Near the x with LLᵀx = b.
Vector<double> solve_by_cholesky(const Doubles& factor, const Vector<double>& b);

Doubles propose_inverse(const Doubles& a);

/// Of a symmetric matrix, in increasing order.
struct Eigensystem {
  Vector<double> values;
  Doubles vectors;
};
Vector<double> propose_eigenvalues(const Doubles& a);
Eigensystem propose_eigensystem(const Doubles& a);

/// Columns that seem to span the null space of a semidefinite matrix. Each has a 1 in a place
/// where the others have 0, so they are independent however their other entries are changed.
Doubles propose_null_space(const Doubles& a);

}  // namespace proxcheck::verified
