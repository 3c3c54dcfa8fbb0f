#pragma once

#include <cstdint>
#include <vector>

#include "oracle/verified/ball_matrix.hpp"

namespace proxcheck::verified {

/// Sparse vectors a₁, …, aₙ, each of whose entries is known to within kEpsilon of its size. E is
/// the plain mean over them. Each operation comes in double, to propose, and in balls, to prove.
class SparseRows {
 public:
  /// Sizes beyond this or its inverse would magnify an underflow, or cause one.
  static constexpr double kLargestEntry = 0x1p150;

  explicit SparseRows(Index dimension) : dimension_(dimension) {}

  /// Columns come in increasing order.
  void add_entry(Index column, double value) {
    columns_.push_back(static_cast<std::int32_t>(column));
    values_.push_back(value);
  }
  void end_row() { ends_.push_back(std::ssize(values_)); }

  [[nodiscard]] Index size() const { return std::ssize(ends_) - 1; }
  [[nodiscard]] Index dimension() const { return dimension_; }
  [[nodiscard]] Index nonzeros() const { return std::ssize(values_); }

  /// Calls visit(column, entry) along row i.
  template <class Visit>
  void for_each_entry(Index i, const Visit& visit) const {
    for (Index k = at(ends_, i); k < at(ends_, i + 1); ++k) {
      const double value = at(values_, k);
      visit(Index{at(columns_, k)}, Ball(value, std::abs(value) * kEpsilon));
    }
  }

  [[nodiscard]] Balls dense_row(Index i) const;

  /// Each ‖aᵢ‖².
  [[nodiscard]] Balls squared_norms() const;

  /// Each aᵢ·x.
  [[nodiscard]] Vector<double> predictions(const Vector<double>& x) const;
  [[nodiscard]] Balls predictions(const Balls& x) const;

  /// Each aᵢᵀQaᵢ.
  [[nodiscard]] Balls forms(const Balls& q) const;

  /// E wᵢaᵢ.
  [[nodiscard]] Vector<double> mean(const Vector<double>& weights) const;
  [[nodiscard]] Balls mean(const Balls& weights) const;

  /// E wᵢaᵢaᵢᵀ.
  [[nodiscard]] Doubles gram(const Vector<double>& weights) const;
  [[nodiscard]] Balls gram(const Balls& weights) const;

  /// The diagonal of that, in double.
  [[nodiscard]] Vector<double> mean_squares(const Vector<double>& weights) const;

  /// The products in one `gram`, less where dense rows make them cheaper.
  [[nodiscard]] double work_of_gram() const;

 private:
  template <class Term>
  [[nodiscard]] Vector<double> row_sums(const Term& term) const;
  template <class Term>
  [[nodiscard]] Vector<double> column_means(const Vector<double>& weights, const Term& term) const;

  [[nodiscard]] Index longest_row() const;
  [[nodiscard]] double pairs() const;
  /// Rows are summed in blocks, so that a term is rounded about 2√n times and not n times.
  [[nodiscard]] Index block_size() const;
  [[nodiscard]] Index roundings_of_mean() const;
  /// What each weight's term may be off by in a mean, for an entry of 1.
  [[nodiscard]] Vector<double> errors_in_mean(const Balls& weights) const;
  void add_sparse_block(Index first, Index count, const Vector<double>& weights,
                        Doubles& sum) const;
  void add_dense_block(Index first, Index count, const Vector<double>& weights, Doubles& sum) const;

  Index dimension_;
  std::vector<Index> ends_{0};
  std::vector<std::int32_t> columns_;
  std::vector<double> values_;
};

}  // namespace proxcheck::verified
