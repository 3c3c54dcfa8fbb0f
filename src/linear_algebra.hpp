#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <Eigen/Core>

#include "src/scalar.hpp"

namespace proxcheck {

using Index = Eigen::Index;
template <class T>
using Vector = Eigen::Matrix<T, Eigen::Dynamic, 1>;
template <class T>
using Matrix = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic>;

/// Subscripts a standard container with Eigen's signed index.
template <class Container>
decltype(auto) at(Container& items, Index position) {
  return items[static_cast<std::size_t>(position)];
}

/// A scalar that can multiply and add without a temporary overloads this.
template <class T>
void accumulate(T& sum, const T& a, const T& b) {
  sum += a * b;
}

/// out += a·x. Eigen's blocked kernels take long to compile for each scalar, and their order of
/// summation depends on the processor.
template <class T>
void add_product(const Matrix<T>& a, const Vector<T>& x, Vector<T>& out) {
  for (Index j = 0; j < a.cols(); ++j) out += a.col(j) * x[j];
}

template <class T>
Vector<T> product(const Matrix<T>& a, const Vector<T>& x) {
  Vector<T> out = Vector<T>::Zero(a.rows());
  add_product(a, x, out);
  return out;
}

/// Gaussian elimination with row pivoting. Eigen's own compares entries, which enclosures cannot.
template <class T>
class Lu {
 public:
  /// Empty if no usable pivot is left: the matrix is singular, or may be.
  static std::optional<Lu> factor(Matrix<T> a) {
    std::vector<Index> swaps;
    for (Index k = 0; k < a.rows(); ++k) {
      const Index pivot = best_pivot(a, k);
      if (!(ScalarTraits<T>::pivot_quality(a(pivot, k)) > 0)) return std::nullopt;
      swaps.push_back(pivot);
      if (pivot != k) a.row(k).swap(a.row(pivot));
      for (Index i = k + 1; i < a.rows(); ++i) a(i, k) /= a(k, k);
      for (Index j = k + 1; j < a.rows(); ++j) {
        const T scale = -a(k, j);
        for (Index i = k + 1; i < a.rows(); ++i) accumulate(a(i, j), a(i, k), scale);
      }
    }
    return Lu(std::move(a), std::move(swaps));
  }

  [[nodiscard]] Vector<T> solve(Vector<T> b) const {
    const Index n = factors_.rows();
    for (Index k = 0; k < n; ++k) {
      if (at(swaps_, k) != k) std::swap(b[k], b[at(swaps_, k)]);
    }
    for (Index k = 0; k < n; ++k) {
      const T scale = -b[k];
      for (Index i = k + 1; i < n; ++i) accumulate(b[i], factors_(i, k), scale);
    }
    for (Index k = n - 1; k >= 0; --k) {
      b[k] /= factors_(k, k);
      const T scale = -b[k];
      for (Index i = 0; i < k; ++i) accumulate(b[i], factors_(i, k), scale);
    }
    return b;
  }

  [[nodiscard]] Matrix<T> inverse() const {
    const Index n = factors_.rows();
    Matrix<T> result(n, n);
    for (Index j = 0; j < n; ++j) result.col(j) = solve(Vector<T>::Unit(n, j));
    return result;
  }

 private:
  Lu(Matrix<T> factors, std::vector<Index> swaps)
      : factors_(std::move(factors)), swaps_(std::move(swaps)) {}

  static Index best_pivot(const Matrix<T>& a, Index k) {
    Index best = k;
    for (Index i = k + 1; i < a.rows(); ++i) {
      if (ScalarTraits<T>::pivot_quality(a(i, k)) > ScalarTraits<T>::pivot_quality(a(best, k))) {
        best = i;
      }
    }
    return best;
  }

  Matrix<T> factors_;
  std::vector<Index> swaps_;
};

/// A vector or matrix with `convert` applied to each entry.
template <class To, class From, int Columns, class Convert>
Eigen::Matrix<To, Eigen::Dynamic, Columns> converted(
    const Eigen::Matrix<From, Eigen::Dynamic, Columns>& from, const Convert& convert) {
  Eigen::Matrix<To, Eigen::Dynamic, Columns> to(from.rows(), from.cols());
  for (Index i = 0; i < from.size(); ++i) to(i) = convert(from(i));
  return to;
}

}  // namespace proxcheck
