#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "oracle/arithmetic/norm_ball.hpp"

namespace proxcheck {

/// A finite sum that maps balls into balls. Each map is evaluated at the centre, and the radius is
/// multiplied by a proven Lipschitz constant: for a resolvent 1/(1+γμ), by Lemma 1. An element
/// that jumps has none, so it is evaluated on a box around the ball.
///
/// Its enclosures keep the precision in which they are first needed.
class BallFamily {
 public:
  using Sample = std::size_t;
  using Point = NormBall;

  /// The problem must outlive the family.
  BallFamily(const Problem& problem, const Rational& gamma);

  [[nodiscard]] std::size_t size() const { return problem_->size(); }
  [[nodiscard]] const Real& gamma() const { return gamma_; }
  void set_gamma(const Rational& gamma);

  /// Counted as in FiniteSumFamily.
  [[nodiscard]] std::uint64_t calls() const { return calls_; }

  void element(Sample i, const NormBall& x, NormBall& out);
  void mean_element(const NormBall& x, NormBall& out);
  void resolvent(Sample i, const NormBall& z, NormBall& out);

 private:
  struct PreparedResolvent {
    RealMatrix matrix;  ///< empty unless the resolvent is applied as matrix·z + at_zero
    RealVector at_zero;
    Real lipschitz;
  };

  PreparedResolvent prepare(Sample i);
  void probe_resolvent(Sample i, PreparedResolvent& prepared);
  const std::optional<Rational>& nonnegative_mu(Sample i);

  template <class Evaluate>
  void evaluate_on(const NormBall& x, const std::optional<Real>& slope, Evaluate evaluate,
                   NormBall& out);
  void require_known_domain(const NormBall& x, Sample i) const;

  const Problem* problem_;
  std::shared_ptr<const FiniteSum<Real>> enclosed_;
  std::unique_ptr<Family<Real>> on_boxes_;
  Real gamma_;
  bool shares_domain_;
  std::vector<std::optional<Real>> slopes_;  ///< the elements' Lipschitz constants
  std::optional<Real> mean_slope_;
  std::vector<std::optional<Rational>> mu_;
  std::optional<Rational> least_mu_;
  std::vector<std::optional<PreparedResolvent>> resolvents_;
  RealVector argument_;
  std::uint64_t calls_ = 0;
};

}  // namespace proxcheck
