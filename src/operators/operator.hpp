#pragma once

#include <optional>
#include <string>
#include <vector>

#include "src/error.hpp"
#include "src/linear_algebra.hpp"
#include "src/operators/loss.hpp"

namespace proxcheck {

/// weight·∂‖x − center‖₁, with weight ≥ 0. An empty center is zero.
template <class T>
struct AbsTerm {
  T weight = T(0);
  Vector<T> center{};

  [[nodiscard]] T center_at(Index j) const { return center.size() == 0 ? T(0) : center[j]; }

  [[nodiscard]] bool has_center_of(const AbsTerm& other, Index dimension) const {
    for (Index j = 0; j < dimension; ++j) {
      if (center_at(j) != other.center_at(j)) return false;
    }
    return true;
  }
};

/// One coordinate's side of a box. A missing end is infinite.
template <class T>
struct Bounds {
  std::optional<T> lower;
  std::optional<T> upper;

  bool operator==(const Bounds&) const = default;
};

/// A(x) = shift·x + matrix·x + offset + Σ abs + the box's normal cone + ∂loss.
/// An empty matrix, offset or box is absent, so a data row takes only the room of its features.
template <class T>
struct Operator {
  Index dimension = 0;
  T shift = T(0);
  Matrix<T> matrix{};
  Vector<T> offset{};
  std::vector<AbsTerm<T>> abs{};
  std::vector<Bounds<T>> box{};
  std::optional<Loss<T>> loss{};

  [[nodiscard]] bool has_loss(LossKind kind) const { return loss && loss->kind == kind; }
  [[nodiscard]] bool has_separable_terms() const { return !abs.empty() || !box.empty(); }
  [[nodiscard]] bool is_affine() const {
    return !has_separable_terms() && (!loss || loss->kind == LossKind::squared);
  }
};

template <class T>
Operator<T> affine_operator(Matrix<T> matrix, Vector<T> offset = {}) {
  const Index dimension = matrix.rows();
  return {.dimension = dimension, .matrix = std::move(matrix), .offset = std::move(offset)};
}

/// shift·I + matrix, without the loss.
template <class T>
Matrix<T> shifted_matrix(const Operator<T>& op) {
  Matrix<T> b = op.matrix.size() == 0 ? Matrix<T>::Zero(op.dimension, op.dimension) : op.matrix;
  for (Index j = 0; j < op.dimension; ++j) b(j, j) += op.shift;
  return b;
}

/// b += weight·B, where Bx + r is the affine part of the operator, a squared loss included.
template <class T>
void add_linear_part(const Operator<T>& op, const T& weight, Matrix<T>& b) {
  if (op.matrix.size() != 0) b += op.matrix * weight;
  for (Index j = 0; j < op.dimension; ++j) b(j, j) += weight * op.shift;
  if (!op.has_loss(LossKind::squared)) return;
  for (const auto& row : op.loss->features) {
    const T scaled = weight * row.value;
    for (const auto& column : op.loss->features)
      b(row.column, column.column) += scaled * column.value;
  }
}

template <class T>
Matrix<T> linear_part(const Operator<T>& op) {
  Matrix<T> b = Matrix<T>::Zero(op.dimension, op.dimension);
  add_linear_part(op, T(1), b);
  return b;
}

/// The r of the affine part.
template <class T>
Vector<T> constant_part(const Operator<T>& op) {
  Vector<T> r = op.offset.size() == 0 ? Vector<T>::Zero(op.dimension) : op.offset;
  if (op.has_loss(LossKind::squared)) op.loss->add_features(-op.loss->label, r);
  return r;
}

template <class T>
void require_in_domain(const Operator<T>& op, const Vector<T>& x) {
  for (Index j = 0; j < std::ssize(op.box); ++j) {
    const auto& [lower, upper] = at(op.box, j);
    if ((lower && ScalarTraits<T>::certainly_less(x[j], *lower)) ||
        (upper && ScalarTraits<T>::certainly_less(*upper, x[j]))) {
      throw DomainError("coordinate x" + std::to_string(j + 1) + " lies outside its box");
    }
  }
}

/// The element of A(x) in which each set-valued term gives its member of least norm.
template <class T>
void least_norm_element(const Operator<T>& op, const Vector<T>& x, Vector<T>& out) {
  require_in_domain(op, x);
  out = x * op.shift;
  add_product(op.matrix, x, out);
  if (op.offset.size() != 0) out += op.offset;
  for (const auto& term : op.abs) {
    for (Index j = 0; j < op.dimension; ++j) {
      const T gap = x[j] - term.center_at(j);
      out[j] += term.weight * (ScalarTraits<T>::indicator(gap) - ScalarTraits<T>::indicator(-gap));
    }
  }
  if (op.loss) op.loss->add_features(op.loss->slope(op.loss->predict(x)), out);
}

template <class To, class From, class Convert>
Operator<To> converted(const Operator<From>& from, const Convert& convert) {
  Operator<To> to{.dimension = from.dimension,
                  .shift = convert(from.shift),
                  .matrix = converted<To>(from.matrix, convert),
                  .offset = converted<To>(from.offset, convert)};
  for (const auto& term : from.abs) {
    to.abs.push_back({convert(term.weight), converted<To>(term.center, convert)});
  }
  for (const auto& [lower, upper] : from.box) {
    auto& bounds = to.box.emplace_back();
    if (lower) bounds.lower = convert(*lower);
    if (upper) bounds.upper = convert(*upper);
  }
  if (from.loss) {
    to.loss = Loss<To>{from.loss->kind, {}, convert(from.loss->label)};
    to.loss->features.reserve(from.loss->features.size());
    for (const auto& [column, value] : from.loss->features) {
      to.loss->features.push_back({column, convert(value)});
    }
  }
  return to;
}

}  // namespace proxcheck
