#pragma once

#include "src/terms/term.hpp"

namespace proxcheck::terms {

/// shift·x + matrix·x + offset, where an empty matrix or offset is absent. Every operator has one,
/// and its other terms are added to that.
template <class T>
struct Affine {
  const T& shift;
  const Matrix<T>& matrix;
  const Vector<T>& offset;

  void set_element(const Vector<T>& x, Vector<T>& out) const {
    out = x * shift;
    add_product(matrix, x, out);
    if (offset.size() != 0) out += offset;
  }

  void add_linear_part(const T& weight, Matrix<T>& b) const {
    if (matrix.size() != 0) b += matrix * weight;
    for (Index j = 0; j < b.rows(); ++j) b(j, j) += weight * shift;
  }

  /// The c of a linear part that is c·I.
  [[nodiscard]] std::optional<T> multiple_of_identity() const {
    for (Index j = 0; j < matrix.cols(); ++j) {
      for (Index i = 0; i < matrix.rows(); ++i) {
        if (matrix(i, j) != (i == j ? matrix(0, 0) : T(0))) return std::nullopt;
      }
    }
    return matrix.size() == 0 ? shift : T(shift + matrix(0, 0));
  }
};

}  // namespace proxcheck::terms
