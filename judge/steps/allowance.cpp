#include "judge/steps/allowance.hpp"

#include <algorithm>
#include <cmath>

#include <Eigen/Eigenvalues>

#include "src/operators/affine_resolvent.hpp"

namespace proxcheck::judge {
namespace {

/// At least the spectral norm, of the matrix and of its absolute values alike.
Wide norm_bound(const Matrix<Wide>& a) {
  if (a.size() == 0) return 0;
  const Wide columns = a.cwiseAbs().colwise().sum().maxCoeff();
  const Wide rows = a.cwiseAbs().rowwise().sum().maxCoeff();
  return std::min(a.norm(), sqrt(columns * rows));
}

/// At most the least eigenvalue of the symmetric part.
Wide least_eigenvalue(const Matrix<Wide>& a) {
  const Matrix<Wide> symmetric = (a + a.transpose()) / 2;
  const Wide size = norm_bound(symmetric);
  if (size == 0) return 0;
  const Eigen::MatrixXd scaled = (symmetric / size).cast<double>();
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(scaled, Eigen::EigenvaluesOnly);
  return size * (solver.eigenvalues()[0] - Wide(a.rows()) * 0x1p-51);
}

}  // namespace

Roundoff::Roundoff(WorkingPrecision precision, Index dimension, std::size_t operators)
    : unit(precision == WorkingPrecision::binary32 ? 0x1p-24 : 0x1p-53),
      tiny(precision == WorkingPrecision::binary32 ? 0x1p-126 : 0x1p-1022),
      margin((4 + sqrt(Wide(dimension))) * unit),
      sum_margin(margin + Wide(operators) / 4 * unit),
      share(std::min(Wide(1), 2 / sqrt(Wide(dimension)))) {}

Conditioning::Conditioning(const FiniteSum<Wide>& sum) : sum_(&sum) {
  for (std::size_t i = 0; i < sum.size(); ++i) {
    const OperatorSize& size = measures_.emplace_back(measure(sum.operators[i])).size;
    mean_size_.lipschitz += sum.probabilities[i] * size.lipschitz;
    mean_size_.constant += sum.probabilities[i] * size.constant;
  }
  measure_dissimilarities();
}

Conditioning::Measures Conditioning::measure(const Operator<Wide>& op) {
  Measures m{.size = {.constant = op.offset.norm()},
             .linear_norm = abs(op.shift) + norm_bound(op.matrix),
             .monotonicity = op.shift};
  if (op.matrix.size() != 0) {
    m.monotonicity += least_eigenvalue(op.matrix);
    m.row_norms = op.matrix.rowwise().norm();
  }
  op.for_each<terms::staircase>([&](const auto& term) {
    // The squared norms of the term's values and of its centers.
    Wide weights = 0;
    Wide centers = 0;
    const Wide repeats = term.is_alike() ? Wide(op.dimension) : 1;
    for (Index j = 0; j < (term.is_alike() ? 1 : op.dimension); ++j) {
      term.for_each_knot(j, [&](const terms::Knot<Wide>& knot) {
        weights += knot.weight * knot.weight * repeats;
        if (knot.wall == 0) centers += knot.position * knot.position * repeats;
      });
    }
    m.size.constant += sqrt(weights);
    m.size.centers = std::max(m.size.centers, sqrt(centers));
  });
  op.for_each<terms::general>([&](const auto& term) {
    WideVector at_zero = WideVector::Zero(op.dimension);
    term.add_element(WideVector::Zero(op.dimension), at_zero);
    m.size.constant += at_zero.norm();
  });
  // A norm's least element at 0 is 0, so its size is taken at a point that is on no kink.
  op.for_each<terms::opaque>([&](const auto& term) {
    WideVector point(op.dimension);
    for (Index j = 0; j < op.dimension; ++j) point[j] = Wide(j % 2 == 0 ? j + 1 : -j - 1) * 1024;
    term.confine(point);
    WideVector slope = WideVector::Zero(op.dimension);
    term.add_element(point, slope);
    m.size.constant += slope.norm();
  });
  if (op.loss) m.size.constant += abs(op.loss->label) * sqrt(op.loss->squared_norm());
  m.curvature = lipschitz_of<terms::smooth>(op);
  m.size.lipschitz = m.linear_norm + m.curvature;
  return m;
}

void Conditioning::measure_dissimilarities() {
  const auto& operators = sum_->operators;
  const bool dense =
      std::ranges::any_of(operators, [](const auto& op) { return op.matrix.size() != 0; });
  const Index d = dense ? sum_->dimension() : 0;
  Matrix<Wide> mean = Matrix<Wide>::Zero(d, d);
  Wide shift = 0;
  Wide curvature = 0;
  for (std::size_t i = 0; i < operators.size(); ++i) {
    if (dense) mean += shifted_matrix(operators[i]) * sum_->probabilities[i];
    shift += operators[i].shift * sum_->probabilities[i];
    curvature += measures_[i].curvature * sum_->probabilities[i];
  }
  for (std::size_t i = 0; i < operators.size(); ++i) {
    const Wide linear =
        dense ? norm_bound(shifted_matrix(operators[i]) - mean) : abs(operators[i].shift - shift);
    measures_[i].dissimilarity = linear + measures_[i].curvature + curvature;
  }
}

void Conditioning::add_variation(std::size_t i, const WideVector& radius, WideVector& out) const {
  const Operator<Wide>& op = sum_->operators[i];
  out += radius * abs(op.shift);
  if (op.matrix.size() != 0) out += measures_[i].row_norms * radius.norm();
  op.for_each<terms::general_curved>(
      [&](const auto& term) { out.array() += term.lipschitz() * radius.norm(); });
  if (!op.loss) return;
  Wide slope = 0;
  for (const auto& [j, value] : op.loss->features) slope += abs(value) * radius[j];
  slope *= op.loss->greatest_curvature();
  for (const auto& [j, value] : op.loss->features) out[j] += abs(value) * slope;
}

Wide Conditioning::correction_rounding(std::size_t i, Wide w_norm, const Roundoff& u) const {
  const Wide norm = w_norm + u.tiny / u.unit;
  return u.margin * size(i).at_norm(norm) + u.sum_margin * mean_size_.at_norm(norm);
}

Wide Conditioning::contraction(std::size_t i, Wide gamma) {
  Measures& m = measures_[i];
  if (m.gamma == gamma) return m.contraction;
  const Operator<Wide>& op = sum_->operators[i];
  const Wide least = 1 + gamma * m.monotonicity;
  Wide bound = least > 0 ? 1 / least : kUnbounded;
  // The inverse can be far smaller than monotonicity shows, as for a rotation.
  const bool may_gain = op.matrix.size() != 0 && gamma * m.linear_norm > 4 * least;
  if (op.is_affine() && (least <= 0 || may_gain)) {
    Matrix<Wide> system = Matrix<Wide>::Identity(op.dimension, op.dimension);
    add_linear_part(op, gamma, system);
    const auto lu = Lu<Wide>::factor(std::move(system));
    if (!lu) throw_singular_resolvent();
    bound = std::min(bound, norm_bound(lu->inverse()));
  }
  if (bound == kUnbounded) throw WorkLimit("a resolvent is too ill-conditioned to recompute");
  m.gamma = gamma;
  return m.contraction = bound;
}

StepAllowance Conditioning::allowance(std::size_t i, Wide gamma, Wide norm, Wide correction,
                                      const Roundoff& u) {
  const Wide underflow = u.tiny / u.unit;
  const Wide position = norm + size(i).centers + underflow;
  StepAllowance allowed{contraction(i, gamma), 1 + gamma * size(i).lipschitz};
  allowed.backward =
      u.margin * (position + gamma * (size(i).at_norm(position) + underflow)) + correction;
  allowed.forward = allowed.contraction * allowed.backward + u.margin * position;
  // Those are first-order bounds, and rounding may take the system itself near to a singular one.
  const Wide regularity = 1 - u.margin * allowed.contraction * allowed.stiffness;
  if (regularity <= 0) {
    throw WorkLimit("at this precision, rounding alone could make the resolvent's system singular");
  }
  allowed.forward /= regularity;
  return allowed;
}

}  // namespace proxcheck::judge
