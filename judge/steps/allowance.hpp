#pragma once

#include <vector>

#include "judge/request.hpp"
#include "judge/steps/wide.hpp"

// How far rounding can carry a correct solver's step x⁺ = J(z), z = x + γh. With u the unit
// roundoff, c = 4 + √d, and X the larger of ‖x‖ and ‖x⁺‖:
//
//   backward = c·u·((1 + γΛ)·X + γR) + the rounding of γh       an error in z
//   forward  = L·backward + c·u·X                                an error in x⁺
//
// where ‖A(x)‖ ≤ Λ‖x‖ + R term by term, and L is the Lipschitz constant of J. So `forward` carries
// the condition number L·(1 + γΛ), which is what any stable linear solver needs.
namespace proxcheck::judge {

/// The judged program's arithmetic, on a problem of this size.
struct Roundoff {
  Roundoff(WorkingPrecision precision, Index dimension, std::size_t operators);

  Wide unit;
  Wide tiny;        ///< the least normal number: smaller ones may be flushed to zero
  Wide margin;      ///< c·u
  Wide sum_margin;  ///< the same for a mean over all the operators
  Wide share;       ///< of a bound on a norm, the part that one coordinate may take
};

/// Bounds on the terms of an operator, without its set-valued parts unless they are bounded.
struct OperatorSize {
  Wide lipschitz = 0;  ///< Λ
  Wide constant = 0;   ///< R
  Wide centers = 0;    ///< the largest norm of a center of its abs terms

  [[nodiscard]] Wide at_norm(Wide norm) const { return lipschitz * norm + constant; }
};

struct StepAllowance {
  Wide contraction = 1;  ///< L
  Wide stiffness = 1;    ///< 1 + γΛ: it turns an error in x⁺ into one in z
  Wide backward = 0;
  Wide forward = 0;
};

/// The sizes and the conditioning of a problem's operators.
class Conditioning {
 public:
  /// The sum must outlive this.
  explicit Conditioning(const FiniteSum<Wide>& sum);

  [[nodiscard]] const OperatorSize& size(std::size_t i) const { return measures_[i].size; }
  [[nodiscard]] const OperatorSize& mean_size() const { return mean_size_; }

  /// A Lipschitz constant of A_i − A, off the kinks.
  [[nodiscard]] Wide dissimilarity(std::size_t i) const { return measures_[i].dissimilarity; }

  /// out += how far each coordinate of A_i(x) moves, off the kinks, as x moves within the radii.
  void add_variation(std::size_t i, const WideVector& radius, WideVector& out) const;

  /// The rounding in h = A_i(w) − A(w).
  [[nodiscard]] Wide correction_rounding(std::size_t i, Wide w_norm, const Roundoff& u) const;

  /// `norm` is X, and `correction` the rounding of γh.
  StepAllowance allowance(std::size_t i, Wide gamma, Wide norm, Wide correction, const Roundoff& u);

 private:
  struct Measures {
    OperatorSize size;
    Wide linear_norm = 0;
    Wide curvature = 0;  ///< of the smooth terms, beside the matrix
    Wide monotonicity = 0;
    Wide dissimilarity = 0;
    WideVector row_norms{};
    Wide gamma = 0;  ///< the step that `contraction` was last found for
    Wide contraction = 1;
  };

  static Measures measure(const Operator<Wide>& op);
  void measure_dissimilarities();
  Wide contraction(std::size_t i, Wide gamma);

  const FiniteSum<Wide>* sum_;
  std::vector<Measures> measures_;
  OperatorSize mean_size_;
};

}  // namespace proxcheck::judge
