#include "judge/steps/kinks.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace proxcheck::judge {
namespace {

Wide side_of(Wide gap) { return Wide(gap > 0 ? 1 : 0) - Wide(gap < 0 ? 1 : 0); }

bool is_near_hinge(const Loss<Wide>& loss, const WideVector& x, const WideVector& reach,
                   const Roundoff& u) {
  Wide doubt = 0;
  for (const auto& [j, value] : loss.features) {
    doubt += std::abs(value) * (reach[j] + u.margin * std::abs(x[j]));
  }
  return std::abs(1 - loss.label * loss.predict(x)) <= std::abs(loss.label) * doubt;
}

void confine_to(const std::vector<Bounds<Wide>>& box, WideVector& x) {
  for (Index j = 0; j < std::ssize(box); ++j) {
    const auto& [lower, upper] = at(box, j);
    x[j] = std::min(std::max(x[j], lower.value_or(-kUnbounded)), upper.value_or(kUnbounded));
  }
}

Wide weight_at(const Operator<Wide>& op, const Kinks::Knot& knot) {
  Wide weight = 0;
  for (const auto& term : op.abs) {
    if (term.center_at(knot.coordinate) == knot.center) weight += term.weight;
  }
  return weight;
}

void add_hinge_choice(const Loss<Wide>& loss, const WideVector& w, Wide factor, bool whole,
                      std::size_t kink, Doubt& doubt) {
  loss.add_features(-factor * loss.slope(loss.predict(w)), doubt.offset);
  doubt.choices.push_back(
      {.direction = hinge_direction(loss, factor), .whole = whole, .kink = kink});
}

std::vector<Kinks::Knot> knots_along(const FiniteSum<Wide>& sum,
                                     const std::vector<std::size_t>& centered, Index j,
                                     Wide weight_at_zero) {
  std::map<Wide, Wide> weights;
  if (weight_at_zero > 0) weights[0] = weight_at_zero;
  for (const std::size_t i : centered) {
    for (const auto& term : sum.operators[i].abs) {
      if (term.center.size() != 0) weights[term.center[j]] += sum.probabilities[i] * term.weight;
    }
  }
  std::vector<Kinks::Knot> knots;
  knots.reserve(weights.size());
  for (const auto& [center, weight] : weights) knots.push_back({j, center, weight});
  return knots;
}

void intersect_boxes(std::vector<Bounds<Wide>>& domain, const std::vector<Bounds<Wide>>& box) {
  domain.resize(std::max(domain.size(), box.size()));
  for (std::size_t j = 0; j < box.size(); ++j) {
    auto& [lower, upper] = domain[j];
    if (box[j].lower) lower = std::max(*box[j].lower, lower.value_or(-kUnbounded));
    if (box[j].upper) upper = std::min(*box[j].upper, upper.value_or(kUnbounded));
  }
}

}  // namespace

void ValueRange::find(const Operator<Wide>& op, const WideVector& x, const WideVector& reach,
                      const Roundoff& u) {
  inside_ = x;
  confine_to(op.box, inside_);
  least_norm_element(op, inside_, element);
  low.setZero(x.size());
  high.setZero(x.size());
  for (const auto& term : op.abs) {
    for (Index j = 0; j < x.size(); ++j) {
      const Wide gap = inside_[j] - term.center_at(j);
      if (std::abs(gap) > reach[j]) continue;
      element[j] -= term.weight * side_of(gap);
      low[j] -= term.weight;
      high[j] += term.weight;
    }
  }
  outside = false;
  for (Index j = 0; j < std::ssize(op.box); ++j) {
    const auto& [lower, upper] = at(op.box, j);
    outside = outside || std::abs(inside_[j] - x[j]) > reach[j];
    if (lower && x[j] - *lower <= reach[j]) low[j] = -kUnbounded;
    if (upper && *upper - x[j] <= reach[j]) high[j] = kUnbounded;
  }
  const bool hinged = op.has_loss(LossKind::hinge) && is_near_hinge(*op.loss, inside_, reach, u);
  hinge = hinged ? &*op.loss : nullptr;
  if (hinged) hinge->add_features(-hinge->slope(hinge->predict(inside_)), element);
}

std::vector<Feature<Wide>> hinge_direction(const Loss<Wide>& loss, Wide factor) {
  std::vector<Feature<Wide>> direction = loss.features;
  for (auto& entry : direction) entry.value *= -loss.label * factor;
  return direction;
}

bool has_kinks(const Operator<Wide>& op) {
  return op.has_separable_terms() || op.has_loss(LossKind::hinge);
}

bool is_kink(const Operator<Wide>& op, Index j, Wide value) {
  if (!op.box.empty() && (at(op.box, j).lower == value || at(op.box, j).upper == value))
    return true;
  return std::ranges::any_of(op.abs, [&](const auto& term) { return term.center_at(j) == value; });
}

void Doubt::clear(Index dimension) {
  ball = rounding = 0;
  box.setZero(dimension);
  offset.setZero(dimension);
  choices.clear();
}

Kinks::Kinks(const FiniteSum<Wide>& sum) : sum_(&sum) {
  std::vector<std::size_t> centered;
  Wide weight_at_zero = 0;
  for (std::size_t i = 0; i < sum.size(); ++i) {
    const Operator<Wide>& op = sum.operators[i];
    any_ = any_ || has_kinks(op);
    if (op.has_loss(LossKind::hinge)) hinges_.push_back(i);
    intersect_boxes(domain_, op.box);
    bool has_center = false;
    for (const auto& term : op.abs) {
      has_center = has_center || term.center.size() != 0;
      if (term.center.size() == 0) weight_at_zero += sum.probabilities[i] * term.weight;
    }
    if (has_center) centered.push_back(i);
  }
  for (Index j = 0; j < sum.dimension(); ++j) {
    knots_.push_back(knots_along(sum, centered, j, weight_at_zero));
  }
}

Kinks::Nearby Kinks::near(const Estimate& w, const Roundoff& u) const {
  Nearby nearby;
  if (!any_) return nearby;
  for (Index j = 0; j < w.value.size(); ++j) {
    if (w.radius[j] == 0) continue;
    const auto& knots = at(knots_, j);
    auto knot = std::ranges::lower_bound(knots, w.value[j] - w.radius[j], {}, &Knot::center);
    for (; knot != knots.end() && knot->center <= w.value[j] + w.radius[j]; ++knot) {
      nearby.knots.push_back(*knot);
    }
  }
  for (Index j = 0; j < std::ssize(domain_); ++j) {
    const auto& [lower, upper] = at(domain_, j);
    const Wide room =
        std::min(w.value[j] - lower.value_or(-kUnbounded), upper.value_or(kUnbounded) - w.value[j]);
    if (room <= w.radius[j]) nearby.walls.push_back(j);
  }
  for (const std::size_t i : hinges_) {
    if (is_near_hinge(*sum_->operators[i].loss, w.value, w.radius, u)) nearby.hinges.push_back(i);
  }
  return nearby;
}

void Kinks::add_choices(std::size_t i, const WideVector& w, const Nearby& nearby, Wide gamma,
                        bool any_element, Wide normal, Doubt& doubt) const {
  const Wide noise = 2 * Wide(sum_->size()) * std::numeric_limits<Wide>::epsilon();
  std::size_t kink = 0;
  for (const Knot& knot : nearby.knots) {
    ++kink;
    const Index j = knot.coordinate;
    const Wide own = weight_at(sum_->operators[i], knot);
    const Wide jump = gamma * (own - knot.mean_weight);
    doubt.offset[j] -= jump * side_of(w[j] - knot.center);
    if (any_element) {
      doubt.box[j] += gamma * (own + knot.mean_weight - 2 * sum_->probabilities[i] * own);
    } else if (std::abs(jump) > noise * gamma * own) {
      doubt.choices.push_back({.direction = {{j, jump}}, .low = -1, .kink = kink});
    }
  }
  for (const std::size_t other : nearby.hinges) {
    // A_i(w) and the mean may round the same margin to different sides.
    const Loss<Wide>& loss = *sum_->operators[other].loss;
    add_hinge_choice(loss, w, -gamma * sum_->probabilities[other], !any_element, ++kink, doubt);
    ++kink;
    if (other == i) add_hinge_choice(loss, w, gamma, !any_element, kink, doubt);
  }
  if (!any_element) return;
  for (const Index j : nearby.walls) doubt.box[j] += gamma * normal;
}

void Kinks::snap(Estimate& x) const {
  for (Index j = 0; j < x.value.size(); ++j) {
    const auto& knots = at(knots_, j);
    const auto knot = std::ranges::lower_bound(knots, x.value[j] - x.radius[j], {}, &Knot::center);
    if (knot == knots.end() || knot->center > x.value[j] + x.radius[j]) continue;
    x.value[j] = knot->center;
    x.radius[j] = 0;
  }
}

void Kinks::confine(WideVector& x) const { confine_to(domain_, x); }

}  // namespace proxcheck::judge
