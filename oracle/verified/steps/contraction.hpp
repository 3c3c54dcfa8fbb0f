#pragma once

#include "oracle/verified/steps/affine_step.hpp"

namespace proxcheck::verified {

/// Decides whether factor·P − E[TᵀPT] is semidefinite, for a form P on the registers.
class Contraction {
 public:
  /// Throws Unproven unless the form is positive definite.
  Contraction(std::shared_ptr<const AffineStep> step, RealMatrix form);

  [[nodiscard]] Verdict admits(const Rational& factor) const;

  /// The least factor that it admits, less 1.
  [[nodiscard]] const Ball& sharp_excess() const { return top().value; }

  /// That factor, which is exact where the step's flat part attains it.
  [[nodiscard]] Enclosure sharp_factor() const;

  /// An error of short decimals at which one step is proven to exceed the factor, if one is found.
  [[nodiscard]] std::optional<ExactVector> error_above(const Rational& factor) const;

 private:
  /// factor·P − flat.
  [[nodiscard]] RealMatrix flat_margin(const Rational& factor) const;
  [[nodiscard]] Balls margin(const Rational& factor) const;
  [[nodiscard]] const TopEigenpair& top() const;
  [[nodiscard]] const Balls& flat_directions() const;

  std::shared_ptr<const AffineStep> step_;
  RealMatrix form_;
  AffineStep::Pullback next_;
  RealMatrix whitening_;  ///< C with CᵀPC = I
  mutable std::optional<TopEigenpair> top_;
  mutable std::optional<Balls> flat_directions_;
};

}  // namespace proxcheck::verified
