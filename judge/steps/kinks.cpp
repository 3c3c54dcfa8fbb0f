#include "judge/steps/kinks.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace proxcheck::judge {
namespace {

Wide side_of(Wide gap) { return Wide(gap > 0 ? 1 : 0) - Wide(gap < 0 ? 1 : 0); }

bool is_near(const Ridge<Wide>& ridge, const WideVector& x, const WideVector& reach,
             const Roundoff& u) {
  Wide doubt = 0;
  for (const auto& [j, value] : ridge.loss->features) {
    doubt += abs(value) * (reach[j] + u.margin * abs(x[j]));
  }
  return abs(1 - ridge.margin(x)) <= abs(*ridge.scale) * doubt;
}

/// −1 if x is clearly inside the operator's smooth walls, 1 if it is clearly outside, and else 0.
int side_of_walls(const Operator<Wide>& op, const WideVector& x, const WideVector& reach,
                  const Roundoff& u) {
  int side = -1;
  op.for_each<terms::wall>([&](const auto& term) {
    const Wide gap = term.wall_gap(x);
    const bool is_clear = abs(gap) > reach.norm() + u.margin * x.norm();
    side = std::max(side, is_clear ? static_cast<int>(side_of(gap)) : 0);
  });
  // An opaque term may have a kink anywhere.
  op.for_each<terms::opaque>([&](const auto& term) {
    side = std::max(side, term.excess(x) > reach.norm() + u.margin * x.norm() ? 1 : 0);
  });
  return side;
}

constexpr bool is_wall_or_opaque(terms::Capabilities can) {
  return terms::wall(can) || terms::opaque(can);
}

Wide weight_at(const Operator<Wide>& op, const Kinks::Knot& knot) {
  Wide weight = 0;
  for_each_knot(op, knot.coordinate, [&](const terms::Knot<Wide>& own) {
    if (own.position == knot.center) weight += own.weight;
  });
  return weight;
}

void add_ridge_choice(const Ridge<Wide>& ridge, const WideVector& w, Wide factor, bool whole,
                      std::size_t kink, Doubt& doubt) {
  const Loss<Wide>& loss = *ridge.loss;
  loss.add_features(-factor * loss.slope(loss.predict(w)), doubt.offset);
  doubt.choices.push_back(
      {.direction = ridge.sparse_normal(-factor), .whole = whole, .kink = kink});
}

/// Adds the jumps of operator i along coordinate j to those of the mean.
void add_mean_weights(const FiniteSum<Wide>& sum, std::size_t i, Index j,
                      std::map<Wide, Wide>& weights) {
  for (const auto& [center, weight] : jumps_along(sum.operators[i], j)) {
    if (weight > 0) weights[center] += sum.probabilities[i] * weight;
  }
}

}  // namespace

void ValueRange::find(const Operator<Wide>& op, const WideVector& x, const WideVector& reach,
                      const Roundoff& u) {
  inside_ = x;
  confine_to_domain(op, inside_);
  least_norm_element(op, inside_, element);
  low.setZero(x.size());
  high.setZero(x.size());
  const int side = side_of_walls(op, x, reach, u);
  outside = side > 0;
  const Index knotted = op.has_separable_terms() ? x.size() : 0;
  for (Index j = 0; j < knotted; ++j) {
    for_each_knot(op, j, [&](const terms::Knot<Wide>& knot) { add_knot(knot, j, x[j], reach[j]); });
  }
  on_wall = side >= 0;
  if (on_wall) {
    low.setConstant(-kUnbounded);
    high.setConstant(kUnbounded);
  }
  ridge = ridge_of(op);
  if (ridge && !is_near(*ridge, inside_, reach, u)) ridge.reset();
  if (!ridge) return;
  ridge->loss->add_features(-ridge->loss->slope(ridge->loss->predict(inside_)), element);
}

void ValueRange::add_knot(const terms::Knot<Wide>& knot, Index j, Wide value, Wide reach) {
  if (knot.wall != 0) {
    const Wide beyond = (value - knot.position) * Wide(knot.wall);
    outside = outside || beyond > reach;
    if (-beyond <= reach) (knot.wall < 0 ? low : high)[j] = kUnbounded * Wide(knot.wall);
    return;
  }
  const Wide gap = inside_[j] - knot.position;
  if (abs(gap) > reach) return;
  element[j] -= knot.weight * side_of(gap);
  low[j] -= knot.weight;
  high[j] += knot.weight;
}

bool is_kink(const Operator<Wide>& op, Index j, Wide value) {
  bool found = false;
  for_each_knot(op, j, [&](const auto& knot) { found = found || knot.position == value; });
  return found;
}

void Doubt::clear(Index dimension) {
  ball = rounding = 0;
  box.setZero(dimension);
  offset.setZero(dimension);
  choices.clear();
}

Kinks::Kinks(const FiniteSum<Wide>& sum) : sum_(&sum), any_(sum.has<terms::set_valued>()) {
  // Knots that are alike in every coordinate are summed once, since n·d may be large.
  std::map<Wide, Wide> everywhere;
  std::vector<std::size_t> unalike;
  for (std::size_t i = 0; i < sum.size(); ++i) {
    const Operator<Wide>& op = sum.operators[i];
    if (op.has<terms::ridge>()) ridges_.push_back(i);
    if (op.has<is_wall_or_opaque>() &&
        (walled_.empty() ||
         !same_listed_terms<is_wall_or_opaque>(op, sum.operators[walled_.back()]))) {
      walled_.push_back(i);
    }
    opaque_differ_ |= !same_listed_terms<terms::opaque>(op, sum.operators.front());
    if (has_alike_knots(op)) {
      add_mean_weights(sum, i, 0, everywhere);
    } else {
      unalike.push_back(i);
    }
  }
  if (sum.has<terms::constraint>()) domain_.resize(static_cast<std::size_t>(sum.dimension()));
  for (Index j = 0; j < sum.dimension(); ++j) {
    std::map<Wide, Wide> weights = everywhere;
    for (const std::size_t i : unalike) {
      add_mean_weights(sum, i, j, weights);
      if (!domain_.empty()) narrow_to_walls(sum.operators[i], j, at(domain_, j));
    }
    std::vector<Knot>& knots = knots_.emplace_back();
    for (const auto& [center, weight] : weights) knots.push_back({j, center, weight});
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
  const bool on_wall = std::ranges::any_of(walled_, [&](std::size_t i) {
    return side_of_walls(sum_->operators[i], w.value, w.radius, u) >= 0;
  });
  for (Index j = 0; j < std::ssize(domain_); ++j) {
    const auto& [lower, upper] = at(domain_, j);
    const Wide room =
        std::min(w.value[j] - lower.value_or(-kUnbounded), upper.value_or(kUnbounded) - w.value[j]);
    if (on_wall || room <= w.radius[j]) nearby.walls.push_back(j);
  }
  for (const std::size_t i : ridges_) {
    if (is_near(*ridge_of(sum_->operators[i]), w.value, w.radius, u)) nearby.ridges.push_back(i);
  }
  // Opaque terms that all operators share cancel from the correction.
  for (std::size_t i = 0; opaque_differ_ && i < sum_->size(); ++i) {
    Wide spread = 0;
    sum_->operators[i].for_each<terms::opaque>(
        [&](const auto& term) { spread += term.spread(w.value, w.radius.maxCoeff()); });
    nearby.spread = std::max(nearby.spread, spread);
  }
  return nearby;
}

void Kinks::add_choices(std::size_t i, const WideVector& w, const Nearby& nearby, Wide gamma,
                        bool any_element, Wide normal, Doubt& doubt) const {
  const Wide noise = 2 * Wide(sum_->size()) * std::numeric_limits<Wide>::epsilon();
  doubt.ball += 2 * gamma * nearby.spread;
  std::size_t kink = 0;
  for (const Knot& knot : nearby.knots) {
    ++kink;
    const Index j = knot.coordinate;
    const Wide own = weight_at(sum_->operators[i], knot);
    const Wide jump = gamma * (own - knot.mean_weight);
    doubt.offset[j] -= jump * side_of(w[j] - knot.center);
    if (any_element) {
      doubt.box[j] += gamma * (own + knot.mean_weight - 2 * sum_->probabilities[i] * own);
    } else if (abs(jump) > noise * gamma * own) {
      doubt.choices.push_back({.direction = {{j, jump}}, .low = -1, .kink = kink});
    }
  }
  for (const std::size_t other : nearby.ridges) {
    // A_i(w) and the mean may round the same margin to different sides.
    const Ridge<Wide> ridge = *ridge_of(sum_->operators[other]);
    add_ridge_choice(ridge, w, -gamma * sum_->probabilities[other], !any_element, ++kink, doubt);
    ++kink;
    if (other == i) add_ridge_choice(ridge, w, gamma, !any_element, kink, doubt);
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

void Kinks::confine(WideVector& x) const {
  for (Index j = 0; j < std::ssize(domain_); ++j) {
    const auto& [lower, upper] = at(domain_, j);
    x[j] = std::min(std::max(x[j], lower.value_or(-kUnbounded)), upper.value_or(kUnbounded));
  }
  for (const std::size_t i : walled_) confine_to_domain(sum_->operators[i], x);
}

}  // namespace proxcheck::judge
