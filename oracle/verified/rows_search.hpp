#pragma once

#include "oracle/verified/data_rows.hpp"

namespace proxcheck::verified {

/// Proposes x* for data rows, and proves nothing. It is the method of multipliers: each round
/// smooths the kinks around the last round's slopes, more narrowly each time, and takes Newton
/// steps on the result. Without kinks one round is all.
class RowsSearch {
 public:
  explicit RowsSearch(const DataRows& rows);

  /// False once further rounds would change nothing.
  bool improve();

  /// Exactly 0 where it appears to lie on a kink of the 1-norm.
  [[nodiscard]] Vector<double> x() const;

  /// For each row, near a member of ∂ℓ at x. For a loss with a kink it is one of the loss's slopes.
  [[nodiscard]] const Vector<double>& slopes() const { return slopes_; }

 private:
  using Values = Vector<double>;

  /// Of the smoothed function, at each row's prediction or at each coordinate.
  struct Derivatives {
    Values first;
    Values second;
  };

  [[nodiscard]] Derivatives of_loss(const Values& predictions) const;
  [[nodiscard]] Derivatives of_one_norm(const Values& x) const;
  [[nodiscard]] double step_length(const Values& predictions, const Values& direction,
                                   double descent) const;
  bool take_newton_step();

  const DataRows* rows_;
  double l2_;
  double l1_;
  double width_ = 1;  ///< of the smoothed kinks
  Values column_scales_;
  Values x_;
  Values slopes_;
  Values one_norm_slopes_;
  Values factored_curvatures_;
  std::optional<Doubles> factor_;
};

}  // namespace proxcheck::verified
