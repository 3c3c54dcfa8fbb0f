#include "oracle/verified/rows_search.hpp"

namespace proxcheck::verified {

RowsSearch::RowsSearch(const DataRows& rows)
    : rows_(&rows),
      l2_(ball_of(rows.l2).middle),
      l1_(ball_of(rows.l1).middle),
      column_scales_(rows.features.mean_squares(Values::Ones(rows.size())).array() + l2_),
      x_(Values::Zero(rows.dimension())),
      slopes_(Values::Zero(rows.size())),
      one_norm_slopes_(x_) {}

bool RowsSearch::improve() {
  constexpr int kMostNewtonSteps = 200;
  constexpr double kNarrowest = 1e-11;
  for (int step = 0; step < kMostNewtonSteps && take_newton_step();) ++step;
  slopes_ = of_loss(rows_->features.predictions(x_)).first;
  one_norm_slopes_ = of_one_norm(x_).first;
  width_ /= 3;
  return (l1_ > 0 || !rows_->loss().smooth) && width_ > kNarrowest;
}

Vector<double> RowsSearch::x() const {
  return (one_norm_slopes_.array().abs() < l1_).select(0, x_);
}

RowsSearch::Derivatives RowsSearch::of_loss(const Values& predictions) const {
  Derivatives found{Values(predictions.size()), Values(predictions.size())};
  visit_loss(rows_->kind, [&]<class Function>(Function function) {
    for (Index i = 0; i < predictions.size(); ++i) {
      const double y = rows_->labels.middle(i);
      const double t = predictions[i];
      if constexpr (!Function::kCan.smooth) {
        const double slope = function.implicit_slope(y, t + width_ * slopes_[i], width_);
        found.first[i] = slope;
        found.second[i] = slope == 0 || slope == -function.kink_scale(y) ? 0 : 1 / width_;
      } else if constexpr (Function::kCan.affine) {
        found.first[i] = function.slope(y, t);
        found.second[i] = function.greatest_curvature(y);
      } else {
        found.first[i] = function.slope(y, t);
        found.second[i] = function.curvature(y, t);
      }
    }
  });
  return found;
}

RowsSearch::Derivatives RowsSearch::of_one_norm(const Values& x) const {
  const Values steepness = column_scales_ / width_;
  const Values unclipped = one_norm_slopes_ + steepness.cwiseProduct(x);
  return {unclipped.cwiseMax(-l1_).cwiseMin(l1_),
          (unclipped.array().abs() < l1_).select(steepness, 0)};
}

// Bisects until the function's derivative along the direction has nearly vanished.
double RowsSearch::step_length(const Values& predictions, const Values& direction,
                               double descent) const {
  constexpr int kMostHalvings = 60;
  const Values change = rows_->features.predictions(direction);
  double below = 0;
  double above = 1;
  double length = 1;
  for (int halving = 0; halving < kMostHalvings; ++halving) {
    const Values x = x_ + length * direction;
    const double derivative = direction.dot(l2_ * x + of_one_norm(x).first) +
                              change.dot(of_loss(predictions + length * change).first) /
                                  static_cast<double>(change.size());
    if (derivative <= descent / 100 && (length == 1 || derivative >= -descent / 10)) break;
    (derivative < 0 ? below : above) = length;
    length = (below + above) / 2;
  }
  return length;
}

bool RowsSearch::take_newton_step() {
  const SparseRows& features = rows_->features;
  const Values predictions = features.predictions(x_);
  const Derivatives loss = of_loss(predictions);
  const Derivatives one_norm = of_one_norm(x_);
  Values curvatures(loss.second.size() + x_.size());
  curvatures << loss.second, one_norm.second;
  if (!factor_ || curvatures != factored_curvatures_) {
    Doubles hessian = features.gram(loss.second);
    hessian.diagonal().array() *= 1 + rounding_of(x_.size());
    hessian.diagonal().array() += l2_ + one_norm.second.array();
    factor_ = propose_cholesky(hessian);
    factored_curvatures_ = std::move(curvatures);
  }
  if (!factor_) return false;
  const Values gradient = l2_ * x_ + features.mean(loss.first) + one_norm.first;
  const Values direction = solve_by_cholesky(*factor_, -gradient);
  const double descent = -gradient.dot(direction);
  if (!std::isfinite(descent)) return false;
  // The function is about the mean squared label at 0. A step this short ends within rounding.
  const bool is_last = descent <= 1e-20 * rows_->labels.middle.array().square().mean();
  x_ += (is_last ? 1 : step_length(predictions, direction, descent)) * direction;
  return !is_last;
}

}  // namespace proxcheck::verified
