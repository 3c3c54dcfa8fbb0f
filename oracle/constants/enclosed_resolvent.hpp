#pragma once

#include <memory>
#include <optional>

#include "oracle/arithmetic/real_algebra.hpp"
#include "src/operators/finite_sum.hpp"

namespace proxcheck {

/// A proven enclosure of the resolvent of a monotone operator whose data are exact.
///
/// An affine one is evaluated in Real. Any other is solved in rationals at the midpoint of z and
/// widened by the radius of z, since a resolvent does not expand distances. A logistic loss gets a
/// slope s that is only close to ℓ′(t). The point found is then the exact resolvent of a z moved by
/// γ(ℓ′(t) − s)·features, and it is widened by that much too. A general term
/// beside an irrational one, or irrational itself, is enclosed by its prox or by a residual.
class EnclosedResolvent {
 public:
  using Workspace = Resolvent<Rational>::Workspace;

  EnclosedResolvent(const Operator<Real>& op, const Real& gamma);
  void apply(const RealVector& z, RealVector& x, Workspace& work);

 private:
  ExactVector solve_in_fractions(const ExactVector& z, Workspace& work, Real& radius);

  const Operator<Real>* op_;
  Real gamma_;
  std::optional<AffineResolvent<Real>> affine_;
  std::unique_ptr<const Operator<Rational>> exact_op_;
  std::optional<Resolvent<Rational>> exact_;  ///< leaves out the smooth walls
  std::optional<Rational> slope_;             ///< of c·x + offset + one term with a prox
  std::unique_ptr<const Splitting<Rational>> splitting_;
};

using EnclosedFamily = FiniteSumFamily<Real, EnclosedResolvent>;

/// Compiled once, since they take long.
std::unique_ptr<Family<Real>> enclosed_family(std::shared_ptr<const FiniteSum<Real>> sum,
                                              const Rational& gamma);
std::shared_ptr<const FiniteSum<Real>> enclosed_sum(const Problem& problem);

}  // namespace proxcheck
