#include "judge/vectors/ingredients.hpp"

#include <algorithm>

namespace proxcheck::vectors {
namespace {

/// Σ values[j]·qⱼqⱼᵀ, where the qⱼ are orthonormal and have entries ±1/2.
ExactMatrix with_spectrum(const std::array<Rational, 4>& values) {
  const ExactMatrix signs{{1, 1, 1, 1}, {1, -1, 1, -1}, {1, 1, -1, -1}, {1, -1, -1, 1}};
  ExactMatrix a = ExactMatrix::Zero(4, 4);
  for (Index i = 0; i < 4; ++i) {
    for (Index j = 0; j < 4; ++j) {
      for (Index l = 0; l < 4; ++l) a(i, j) += at(values, l) * signs(l, i) * signs(l, j) / 4;
    }
  }
  return a;
}

}  // namespace

const OperatorKind& operator_kind(std::string_view name) {
  return *std::ranges::find(kOperatorKinds, name, &OperatorKind::name);
}

Rational Ingredients::number(int largest) {
  const auto quarters = static_cast<long>(1 + below(4 * static_cast<std::size_t>(largest)));
  return fraction(below(2) == 0 ? quarters : -quarters, 4);
}

ExactVector Ingredients::vector(Index size, int largest) {
  ExactVector v(size);
  for (Rational& entry : v) entry = number(largest);
  return v;
}

ExactMatrix Ingredients::matrix(Index rows, Index columns) {
  ExactMatrix a(rows, columns);
  for (Index i = 0; i < rows; ++i) {
    for (Index j = 0; j < columns; ++j) a(i, j) = number(1);
  }
  return a;
}

ExactMatrix Ingredients::monotone_matrix(Index d) {
  const ExactMatrix root = matrix(d, d);
  const ExactMatrix twist = matrix(d, d);
  ExactMatrix a(d, d);
  for (Index i = 0; i < d; ++i) {
    for (Index j = 0; j < d; ++j) {
      a(i, j) = twist(i, j) - twist(j, i);
      for (Index l = 0; l < d; ++l) a(i, j) += root(l, i) * root(l, j);
    }
  }
  return a;
}

std::vector<Bounds<Rational>> Ingredients::box(Index d) {
  std::vector<Bounds<Rational>> sides;
  for (Index j = 0; j < d; ++j) sides.push_back({-abs(number(1)), abs(number(1))});
  if (d > 1) sides[1].lower.reset();
  if (d > 2) sides[2].upper.reset();
  return sides;
}

/// The first feature is 1, so that a point on a hinge's kink is a binary fraction.
Loss<Rational> Ingredients::loss(LossKind kind, Index d) {
  Loss<Rational> made{kind, {{0, Rational(1)}}, number(2)};
  if (kind != LossKind::squared) made.label = made.label > 0 ? 1 : -1;
  for (Index j = 1; j < d; ++j) made.features.push_back({j, number(2)});
  return made;
}

void Ingredients::add_abs_terms(Operator<Rational>& op, bool is_penalty) {
  if (is_penalty) {
    op.abs.push_back({fraction(1, 4)});
    return;
  }
  for (std::size_t terms = below(4) == 0 ? 2 : 1; terms > 0; --terms) {
    op.abs.push_back({abs(number(1)), vector(op.dimension, 1)});
  }
}

Problem Ingredients::problem(const OperatorKind& kind, std::size_t n, Index d, const Rational& mu) {
  constexpr std::array kLosses{LossKind::squared, LossKind::logistic, LossKind::hinge};
  const bool is_data_row = !kind.dense && (kind.loss || kind.any_loss);
  const auto sides = kind.box ? box(d) : std::vector<Bounds<Rational>>{};
  const std::size_t first_loss = below(kLosses.size());
  std::vector<Operator<Rational>> operators;
  for (std::size_t i = 0; i < n; ++i) {
    Operator<Rational> op{.dimension = d, .shift = mu, .box = sides};
    if (kind.dense) op.matrix = monotone_matrix(d);
    if (!is_data_row) op.offset = vector(d, 2);
    // With equal slopes the correction would be the same at every point.
    if (!is_data_row && !kind.dense) op.shift += mu * i / 2;
    if (kind.abs) add_abs_terms(op, is_data_row);
    if (kind.loss) op.loss = loss(*kind.loss, d);
    if (kind.any_loss) op.loss = loss(kLosses[(first_loss + i) % kLosses.size()], d);
    operators.push_back(std::move(op));
  }
  return uniform_sum(std::move(operators));
}

Problem Ingredients::ill_conditioned(int bits) {
  const ExactMatrix common =
      with_spectrum({Rational(1), power(2, bits / 3), power(2, 2 * bits / 3), power(2, bits)});
  std::vector<Operator<Rational>> operators;
  for (int i = 0; i < 3; ++i) {
    const ExactMatrix own = monotone_matrix(4);
    operators.push_back(affine_operator<Rational>(common + own, vector(4, 2)));
  }
  return uniform_sum(std::move(operators));
}

Problem Ingredients::saddle() {
  std::vector<Operator<Rational>> operators;
  for (int i = 0; i < 3; ++i) {
    ExactMatrix b = ExactMatrix::Zero(7, 7);
    for (Index j = 0; j < 3; ++j) b(j, j) = power(10, j);
    b.bottomRightCorner(4, 4) = with_spectrum({1, 10, 100, 1000});
    const ExactMatrix coupling = matrix(4, 3);
    b.topRightCorner(3, 4) = coupling.transpose();
    b.bottomLeftCorner(4, 3) = -coupling;
    operators.push_back(affine_operator(std::move(b), vector(7, 4)));
  }
  return uniform_sum(std::move(operators));
}

}  // namespace proxcheck::vectors
