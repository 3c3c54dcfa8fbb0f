#pragma once

#include <optional>

#include "oracle/verified/conversions.hpp"
#include "oracle/verified/sparse_rows.hpp"

namespace proxcheck::verified {

/// A problem as a data file gives it: Aᵢ(x) = l2·x + l1·∂‖x‖₁ + ∂ℓ(aᵢ·x)·aᵢ, with equal
/// probabilities and one kind of loss ℓ. A loss with classes has the labels ±1.
struct DataRows {
  /// Work with d × d matrices is refused beyond this.
  static constexpr Index kLargestDimension = 1024;

  SparseRows features;
  LossKind kind = LossKind::squared;
  Rational l2{};
  Rational l1{};
  Balls labels{};
  Balls squared_norms{};
  bool has_whole_entries = true;

  /// Empty if the problem has another form.
  static std::optional<DataRows> of(const Problem& problem);
  static std::optional<DataRows> of(const FiniteSum<Real>& sum);

  [[nodiscard]] Index size() const { return features.size(); }
  [[nodiscard]] Index dimension() const { return features.dimension(); }
  [[nodiscard]] terms::Capabilities loss() const;

  /// The members of ∂ℓ at each row's prediction.
  [[nodiscard]] Balls slopes(const Balls& predictions) const;

  /// The mean of one number for each row.
  [[nodiscard]] Ball mean(const Balls& values) const;

  /// E‖sᵢaᵢ‖².
  [[nodiscard]] Ball mean_square(const Balls& s) const;

  /// E aᵢaᵢᵀ.
  [[nodiscard]] Balls second_moment() const;
};

/// Independent columns z, each proven to have aᵢ·z = 0 in every row. It finds those that are made
/// of short fractions, as one-hot, repeated and empty features give.
Balls unseen_directions(const FiniteSum<Real>& sum, const DataRows& rows);

}  // namespace proxcheck::verified
