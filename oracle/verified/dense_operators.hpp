#pragma once

#include <optional>
#include <vector>

#include "oracle/verified/conversions.hpp"

namespace proxcheck::verified {

/// Affine operators Bᵢx + rᵢ, each with its matrix written out.
struct DenseOperators {
  std::vector<Balls> matrices{};
  std::vector<Balls> offsets{};
  std::vector<Ball> probabilities{};
  Balls mean_matrix{};
  Balls mean_offset{};

  /// Empty if the problem is not affine, or its matrices would be too many or too large.
  static std::optional<DenseOperators> of(const Problem& problem);
  static std::optional<DenseOperators> of(const FiniteSum<Real>& sum);

  [[nodiscard]] std::size_t size() const { return matrices.size(); }
  [[nodiscard]] Index dimension() const { return mean_matrix.rows(); }

  /// The greatest of one eigenvalue for each operator, with an operator that may attain it.
  struct Extreme {
    Ball value;
    std::size_t owner = 0;
  };

  [[nodiscard]] Extreme negated_monotonicity() const;
  [[nodiscard]] Ball squared_lipschitz() const;
  [[nodiscard]] Balls solution() const;
  [[nodiscard]] Ball variance_at(const Balls& solution) const;
  [[nodiscard]] Ball expected_similarity() const;
  /// For equal probabilities.
  [[nodiscard]] Ball average_similarity() const;
};

}  // namespace proxcheck::verified
