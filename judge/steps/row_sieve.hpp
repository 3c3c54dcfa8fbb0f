#pragma once

#include <optional>
#include <vector>

#include "judge/steps/recollection.hpp"

namespace proxcheck::judge {

/// Rules out most indices of a step in a few operations each, where the operators are the rows of
/// a data set: Aᵢ = P + a multiple of the features aᵢ, with one penalty P.
///
/// Row i can have taken the step only if x + γh − x⁺ − γP(x⁺) is parallel to aᵢ. One coordinate
/// gives the multiple, and for a wrong row one of the next few contradicts it.
class RowSieve {
 public:
  /// Empty for other problems, for a few operators, and for a fault that changes the form of h.
  static std::optional<RowSieve> of(const Setting& setting);

  void begin(const Step& step);

  /// False only if the row cannot have taken the step.
  [[nodiscard]] bool lets_through(std::size_t i, const CorrectionOutline& h) const;

 private:
  explicit RowSieve(const Setting& setting);

  const Setting* setting_;
  std::vector<std::size_t> pivots_;  ///< the position of each row's largest feature
  std::size_t stiffest_ = 0;
  Wide largest_constant_ = 0;
  Wide gamma_ = 0;
  Estimate rest_;  ///< x − x⁺ − γP(x⁺), with all the doubt that is not the correction's
};

/// The least-norm element of the rows' penalty.
WideVector least_penalty(const Model& model, const WideVector& x);

/// All its elements at all the points that x may be.
Estimate penalty_at(const Setting& setting, const Estimate& x);

}  // namespace proxcheck::judge
