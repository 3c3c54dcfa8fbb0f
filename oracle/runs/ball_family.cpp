#include "oracle/runs/ball_family.hpp"

#include <algorithm>

#include "oracle/arithmetic/ball_kernels.hpp"
#include "oracle/constants/enclosed_resolvent.hpp"
#include "oracle/constants/monotonicity.hpp"
#include "oracle/constants/value_set.hpp"

namespace proxcheck {
namespace {

/// At least the spectral norm.
Real frobenius_norm(const RealMatrix& a) {
  Real sum;
  add_dot(sum, {a.data()}, {a.data()}, a.size());
  return sqrt(sum);
}

/// A Lipschitz constant of the least-norm element unless it jumps or ends at a wall.
std::optional<Real> element_slope(const Operator<Real>& op) {
  if (op.has<terms::set_valued>()) return std::nullopt;
  return abs(op.shift) + frobenius_norm(op.matrix) + lipschitz_of<terms::smooth>(op);
}

/// Moves the centre's own width into the radius.
void recenter(NormBall& ball) {
  ball.radius += take_radius(ball.center);
  if (!ball.radius.is_finite()) throw Imprecise("an enclosure is not finite");
}

}  // namespace

BallFamily::BallFamily(const Problem& problem, const Rational& gamma)
    : problem_(&problem),
      enclosed_(enclosed_sum(problem)),
      shares_domain_(std::ranges::all_of(
          problem.operators,
          [&](const auto& op) { return same_domain(op, problem.operators[0]); })),
      mean_slope_(0),
      mu_(problem.size()) {
  on_boxes_ = enclosed_family(enclosed_, gamma);
  for (std::size_t i = 0; i < size(); ++i) {
    const std::optional<Real>& slope = slopes_.emplace_back(element_slope(enclosed_->operators[i]));
    if (!slope) mean_slope_.reset();
    if (mean_slope_) mean_slope_->add_product(enclosed_->probabilities[i], *slope);
  }
  set_gamma(gamma);
}

void BallFamily::set_gamma(const Rational& gamma) {
  gamma_ = gamma;
  on_boxes_->set_gamma(gamma_);
  resolvents_.assign(size(), std::nullopt);
}

/// An iterate lies in the domain of the operator that gave it. If the domains differ, a centre that
/// is not certainly outside the others does not show that the true point is inside.
void BallFamily::require_known_domain(const NormBall& x, Sample i) const {
  const Operator<Real>& op = enclosed_->operators[i];
  if (shares_domain_ || !op.has<terms::constraint>()) return;
  const auto require_known = [](const Real& beyond) {
    if (at_most(beyond, 0) != Verdict::undecided) return;
    throw Imprecise("an iterate may lie outside an operator's domain");
  };
  for (Index j = 0; j < x.size(); ++j) {
    for_each_knot(op, j, [&](const terms::Knot<Real>& knot) {
      require_known((x.center[j].widened(x.radius) - knot.position) * knot.wall);
    });
  }
  if (op.has<terms::wall>()) require_known(wall_gap(op, x.center).widened(x.radius));
}

template <class Evaluate>
void BallFamily::evaluate_on(const NormBall& x, const std::optional<Real>& slope, Evaluate evaluate,
                             NormBall& out) {
  argument_ = x.center;
  if (!slope) {
    for (Real& entry : argument_) entry = entry.widened(x.radius);
    out.radius = 0;
  } else {
    out.radius = *slope * x.radius;
  }
  evaluate(argument_, out.center);
  recenter(out);
}

void BallFamily::element(Sample i, const NormBall& x, NormBall& out) {
  ++calls_;
  require_known_domain(x, i);
  evaluate_on(
      x, slopes_[i], [&](const auto& box, auto& value) { on_boxes_->element(i, box, value); }, out);
}

void BallFamily::mean_element(const NormBall& x, NormBall& out) {
  calls_ += size();
  for (Sample i = 0; i < size() && !shares_domain_; ++i) require_known_domain(x, i);
  evaluate_on(
      x, mean_slope_, [&](const auto& box, auto& value) { on_boxes_->mean_element(box, value); },
      out);
}

void BallFamily::resolvent(Sample i, const NormBall& z, NormBall& out) {
  ++calls_;
  if (!resolvents_[i]) resolvents_[i] = prepare(i);
  const auto& [matrix, at_zero, lipschitz] = *resolvents_[i];
  out.radius = z.radius;
  if (matrix.size() == 0) {
    argument_ = z.center;
    out.radius += take_radius(argument_);
    on_boxes_->resolvent(i, argument_, out.center);
  } else {
    out.center = at_zero;
    add_product(matrix, z.center, out.center);
  }
  out.radius *= lipschitz;
  recenter(out);
}

BallFamily::PreparedResolvent BallFamily::prepare(Sample i) {
  const Operator<Rational>& op = problem_->operators[i];
  const std::optional<Rational>& mu = nonnegative_mu(i);
  if (!mu && !op.is_affine()) {
    throw WorkLimit("operator " + std::to_string(i) +
                    " is neither affine nor proven monotone, so its resolvent has no enclosure");
  }
  // Enclosures cannot tell a singular system from a want of precision. Fractions can.
  if (!mu) static_cast<void>(AffineResolvent<Rational>(op, gamma_.midpoint()));
  PreparedResolvent prepared;
  if (op.is_affine() && (op.matrix.size() != 0 || !mu)) probe_resolvent(i, prepared);
  prepared.lipschitz = mu ? Real(1) / (gamma_ * *mu + 1) : frobenius_norm(prepared.matrix);
  return prepared;
}

void BallFamily::probe_resolvent(Sample i, PreparedResolvent& prepared) {
  const Index d = problem_->dimension();
  on_boxes_->resolvent(i, RealVector(d), prepared.at_zero);
  prepared.matrix.resize(d, d);
  RealVector image;
  for (Index j = 0; j < d; ++j) {
    on_boxes_->resolvent(i, RealVector::Unit(d, j), image);
    prepared.matrix.col(j) = image - prepared.at_zero;
  }
}

/// One elimination shows that the least μ so far serves again, where an eigenvalue takes several.
/// That μ stays a little low, since a tie would need exact arithmetic.
const std::optional<Rational>& BallFamily::nonnegative_mu(Sample i) {
  if (mu_[i]) return mu_[i];
  const Operator<Rational>& op = problem_->operators[i];
  if (!least_mu_ || is_strongly_monotone(op, *least_mu_) != Verdict::holds) {
    const Rational own = monotonicity(op, 3).lower();
    if (own < 0 && is_strongly_monotone(op, 0) != Verdict::holds) return mu_[i];
    least_mu_ = own > 0 ? round_to_digits(own * 63 / 64, 3, Rounding::down) : Rational(0);
  }
  return mu_[i] = least_mu_;
}

}  // namespace proxcheck
