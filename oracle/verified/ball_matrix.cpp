#include "oracle/verified/ball_matrix.hpp"

#include <utility>

namespace proxcheck::verified {
namespace {

template <class Entry>
Ball pairwise_sum(Index first, Index count, const Entry& entry) {
  constexpr Index kInARow = 8;
  if (count > kInARow) {
    return pairwise_sum(first, count / 2, entry) +
           pairwise_sum(first + count / 2, count - count / 2, entry);
  }
  Ball total;
  for (Index i = first; i < first + count; ++i) total += entry(i);
  return total;
}

/// At least the sum of the sizes in each row.
Vector<double> row_sizes(const Balls& a) {
  Vector<double> sizes = (a.middle.cwiseAbs() + a.radius).rowwise().sum();
  for (double& size : sizes) size = inflated(size, a.cols() + 1);
  return sizes;
}

/// Gershgorin's test.
bool has_dominant_diagonal(Balls a) {
  const Balls diagonal(a.middle.diagonal(), a.radius.diagonal());
  a.middle.diagonal().setZero();
  a.radius.diagonal().setZero();
  const Vector<double> others = row_sizes(a);
  for (Index j = 0; j < a.rows(); ++j) {
    if (!(diagonal[j].lower() > others[j])) return false;
  }
  return true;
}

/// a = LLᵀ + rest for any L at all, so it is enough that the rest has a dominant diagonal. L
/// factors `a` less its radii and room for rounding, where |L||Lᵀ| is taken to fill this share of
/// its bound.
bool has_dominant_rest(const Balls& a, double share) {
  const Vector<double> roots = a.middle.diagonal().cwiseSqrt();
  Doubles lowered = a.middle;
  lowered.diagonal() -=
      1.25 * a.radius.rowwise().sum() + 2 * share * rounding_of(a.rows()) * roots.sum() * roots;
  const std::optional<Doubles> factor = propose_cholesky(lowered);
  return factor && has_dominant_diagonal(a - Balls(*factor) * Balls(factor->transpose()));
}

/// By inverse iteration from just above the eigenvalue.
Vector<double> propose_top_vector(const Doubles& a, double value, double scale) {
  constexpr int kIterations = 4;
  Vector<double> v(a.rows());
  for (Index j = 0; j < v.size(); ++j) v[j] = std::sin(static_cast<double>(j * j + 1));
  Doubles gap = -a / scale;
  gap.diagonal().array() += value / scale + 16 * rounding_of(a.rows());
  const std::optional<Doubles> factor = propose_cholesky(gap);
  for (int k = 0; k < kIterations && factor; ++k) v = solve_by_cholesky(*factor, v).normalized();
  return v;
}

}  // namespace

Balls::Balls(Doubles exact)
    : middle(std::move(exact)), radius(Doubles::Zero(middle.rows(), middle.cols())) {}

bool Balls::is_finite() const { return middle.allFinite() && radius.allFinite(); }

Balls Balls::block(Index row, Index column, Index height, Index width) const {
  return {middle.block(row, column, height, width), radius.block(row, column, height, width)};
}

void Balls::add_at(Index row, Index column, const Balls& part) {
  for (Index j = 0; j < part.cols(); ++j) {
    for (Index i = 0; i < part.rows(); ++i) {
      set(row + i, column + j, (*this)(row + i, column + j) + part(i, j));
    }
  }
}

Balls& Balls::operator+=(const Balls& other) {
  add_at(0, 0, other);
  return *this;
}

Balls operator+(Balls a, const Balls& b) { return std::move(a += b); }

Balls operator-(Balls a) {
  a.middle = -a.middle;
  return a;
}

Balls operator-(const Balls& a, Balls b) { return -std::move(b) + a; }

Balls operator*(Balls a, const Ball& factor) {
  for (Index i = 0; i < a.middle.size(); ++i) a.set(i, a[i] * factor);
  return a;
}

Balls operator*(const Balls& a, const Balls& b) {
  const Doubles size_of_b = b.middle.cwiseAbs();
  const double rounding = rounding_of(a.cols());
  // The least normal number makes up for an underflow here, before it is multiplied.
  const Doubles error_of_b =
      (b.radius + rounding * size_of_b).array() + std::numeric_limits<double>::min();
  Doubles radius = plain_product(a.middle.cwiseAbs(), error_of_b);
  if ((a.radius.array() != 0).any()) radius += plain_product(a.radius, size_of_b + b.radius);
  for (double& entry : radius.reshaped()) entry = inflated(entry, a.cols() + 4);
  return {plain_product(a.middle, b.middle), std::move(radius)};
}

Balls transposed(const Balls& a) { return {a.middle.transpose(), a.radius.transpose()}; }

Balls shifted(Balls a, const Ball& shift) {
  for (Index j = 0; j < a.rows(); ++j) a.set(j, j, a(j, j) + shift);
  return a;
}

Balls scaled(Balls a, const Balls& diagonal) {
  for (Index j = 0; j < a.cols(); ++j) {
    for (Index i = 0; i < a.rows(); ++i) a.set(i, j, a(i, j) * diagonal[i] * diagonal[j]);
  }
  return a;
}

Ball sum(const Balls& a) {
  return pairwise_sum(0, a.middle.size(), [&a](Index i) { return a[i]; });
}

Ball dot(const Balls& a, const Balls& b) {
  return pairwise_sum(0, a.middle.size(), [&](Index i) { return a[i] * b[i]; });
}

// With E = I − Ra, the inverse is R + ER + E²a⁻¹. No entry in a column of it is larger than R's
// largest there, over 1 − ‖E‖∞.
Balls inverse(const Balls& a) {
  const Balls near(propose_inverse(a.middle));
  const Balls residual = shifted(-(near * a), 1);
  const Vector<double> miss = row_sizes(residual);
  const bool regular = near.is_finite() && (miss.array() < 0.5).all();
  const Ball growth = regular ? miss.maxCoeff() / (1 - Ball(miss.maxCoeff())) : Ball::whole_line();
  Balls result = near + residual * near;
  for (Index j = 0; j < a.cols(); ++j) {
    const double largest = (growth * near.middle.col(j).cwiseAbs().maxCoeff()).upper();
    for (Index i = 0; i < a.rows(); ++i) {
      result.radius(i, j) = inflated(result.radius(i, j) + miss[i] * largest);
    }
  }
  return result;
}

bool is_proven_definite(const Balls& a) {
  if (!a.is_finite() || !(a.middle.diagonal().array() > 0).all()) return false;
  const Balls unit = scaled(a, Balls(a.middle.diagonal().cwiseSqrt().cwiseInverse()));
  const double usual_share = 1 / std::sqrt(a.rows());
  if (has_dominant_rest(unit, usual_share)) return true;
  if (!propose_cholesky(unit.middle)) return false;
  // In this scaling an uncertain entry costs the least in the rows that have the least to spare.
  const Balls balanced =
      scaled(unit, Balls(propose_inverse(unit.middle).diagonal().cwiseAbs().cwiseSqrt()));
  return has_dominant_rest(balanced, usual_share) || has_dominant_rest(unit, 1);
}

TopEigenpair top_eigenpair(const Balls& a) {
  constexpr int kMostAttempts = 24;
  TopEigenpair top{Ball::whole_line(), Vector<double>::Zero(a.rows())};
  if (!a.is_finite()) return top;
  const Vector<double> values = propose_eigenvalues(a.middle);
  const double guess = values[values.size() - 1];
  const double scale = std::max(std::abs(guess), std::abs(values[0])) + kUnderflow;
  top.vector = propose_top_vector(a.middle, guess, scale);
  const Balls v(top.vector);
  const Ball rayleigh = dot(v, a * v) / dot(v, v);
  double margin = 4 * std::sqrt(a.rows()) * rounding_of(a.rows()) * scale + 2 * rayleigh.radius;
  for (int attempt = 0; attempt < kMostAttempts; ++attempt, margin *= 3) {
    if (!is_proven_definite(shifted(-a, guess + margin))) continue;
    top.value = Ball::between(rayleigh.lower(), guess + margin);
    break;
  }
  return top;
}

}  // namespace proxcheck::verified
