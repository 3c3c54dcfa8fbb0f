#include "oracle/verified/rows_similarity.hpp"

#include <array>
#include <numeric>
#include <vector>

#include "oracle/verified/constrained_top.hpp"

namespace proxcheck::verified {
namespace {

/// The rows in falling order of their values' middles, as far as `count`.
std::vector<Index> leading_rows(const Balls& values, Index count) {
  std::vector<Index> order(static_cast<std::size_t>(values.rows()));
  std::iota(order.begin(), order.end(), 0);
  count = std::min(count, values.rows());
  std::ranges::partial_sort(order, order.begin() + count, std::greater{},
                            [&](Index i) { return values.middle(i); });
  order.resize(static_cast<std::size_t>(count));
  return order;
}

Ball greatest_entry(const Balls& values) {
  double lower = values[0].lower();
  double upper = values[0].upper();
  for (Index i = 1; i < values.rows(); ++i) {
    lower = std::max(lower, values[i].lower());
    upper = std::max(upper, values[i].upper());
  }
  return Ball::between(lower, upper);
}

/// One table row that moves alone attains this share of its operator's own ratio.
Ball share_of_one_row(const DataRows& rows) {
  return 1 - 1 / Ball(static_cast<double>(rows.size()));
}

/// Bᵢ² = l2²·I + stretchᵢ·aᵢaᵢᵀ, and the rank-one part of each row in `split` is its V.
std::optional<SplitBlocks> split_rows(const DataRows& rows, const std::vector<Index>& split,
                                      double t) {
  const Ball l2 = ball_of(rows.l2);
  const Ball across = t - squared(l2);
  const auto stretch = [&](Index i) { return 2 * l2 + rows.squared_norms[i]; };
  const auto along = [&](Index i) { return across - stretch(i) * rows.squared_norms[i]; };
  Balls weights = Balls::generated(rows.size(), [&](Index i) {
    return along(i).lower() > 0 ? stretch(i) / (along(i) * across) : Ball::whole_line();
  });
  const Index count = std::ssize(split);
  SplitBlocks blocks{Balls(count, count), Balls(rows.dimension(), count), {}};
  for (Index k = 0; k < count; ++k) {
    const Index i = at(split, k);
    weights.set(i, 0);
    blocks.own.set(k, k, stretch(i) * rows.squared_norms[i] / across);
    blocks.reach.add_at(0, k, rows.features.dense_row(i) * (sqrt(stretch(i)) / across));
  }
  if (across.lower() <= 0 || !weights.is_finite()) return std::nullopt;
  blocks.total =
      shifted(rows.features.gram(weights), 1 / across) * static_cast<double>(rows.size());
  return blocks;
}

/// Near the point at which a secant of the sigmoid from s is steepest.
double steepest_secant_end(double s) { return -std::asinh(s / 2); }

/// At least the slope of every secant of the sigmoid from s > 0, or from any point beyond s. Left
/// of 0 the sigmoid lies above its tangent at `end`, and right of 0 it is concave.
double proven_secant_bound(double s) {
  const double end = steepest_secant_end(s);
  const Ball tangent = sigmoid(end) * sigmoid(-end);
  return std::min(0.25, max(tangent, (sigmoid(s) - sigmoid(end) + tangent * end) / s).upper());
}

/// For each row, at least the loss's change of slope over the change of its prediction from x*.
Vector<double> secant_bounds(const Balls& predictions) {
  constexpr double kPerUnit = 64;
  static const auto table = [] {
    std::array<double, 2048> bounds{0.25};
    for (std::size_t k = 1; k < bounds.size(); ++k) {
      bounds.at(k) = proven_secant_bound(static_cast<double>(k) / kPerUnit);
    }
    return bounds;
  }();
  Vector<double> bounds(predictions.rows());
  for (Index i = 0; i < bounds.size(); ++i) {
    const double least = std::max({predictions[i].lower(), -predictions[i].upper(), 0.0});
    bounds[i] =
        table.at(static_cast<std::size_t>(std::min<double>(least * kPerUnit, table.size() - 1)));
  }
  return bounds;
}

/// For secant slopes cᵢ and any κ, the variance of cᵢaᵢaᵢᵀe is at most
/// E(cᵢ²‖aᵢ‖² − 2κcᵢ)(aᵢ·e)² + κ²‖e‖². That is convex in each cᵢ, so greatest at 0 or at its bound.
TopEigenpair variance_bound(const DataRows& rows, const Vector<double>& secants, double kappa) {
  const Balls weights = Balls::generated(rows.size(), [&](Index i) {
    return Ball(
        std::max((secants[i] * (secants[i] * rows.squared_norms[i] - 2 * kappa)).upper(), 0.0));
  });
  return top_eigenpair(shifted(rows.features.gram(weights), squared(Ball(kappa))));
}

/// The κ that makes that bound least along the unit vector e.
double propose_kappa(const DataRows& rows, const Vector<double>& secants, const Vector<double>& e) {
  constexpr int kHalvings = 12;
  const Eigen::ArrayXd pulls = secants.array() * rows.features.predictions(e).array().square();
  const Eigen::ArrayXd limits = secants.array() * rows.squared_norms.middle.col(0).array() / 2;
  double below = 0;
  double above = pulls.mean();
  for (int halving = 0; halving < kHalvings; ++halving) {
    const double kappa = (below + above) / 2;
    ((limits > kappa).select(pulls, 0).mean() > kappa ? below : above) = kappa;
  }
  return below;
}

/// The greatest ratio of Assumption 2 at a few points x* + length·e.
double attained_ratio(const DataRows& rows, const Balls& predictions, const Balls& e) {
  const Balls change = rows.features.predictions(e);
  const Balls at_solution = rows.slopes(predictions);
  const double typical = std::sqrt(change.middle.array().square().mean());
  double best = 0;
  for (const double shift : {-2.0, -0.5, 0.5, 2.0}) {
    const Ball length = shift / typical;
    const Balls rise = rows.slopes(predictions + change * length) - at_solution;
    const Balls mean = rows.features.mean(rise);
    const Ball ratio = (rows.mean_square(rise) - dot(mean, mean)) / (squared(length) * dot(e, e));
    best = std::max(best, ratio.lower());
  }
  return best;
}

}  // namespace

Ball affine_expected_similarity(const DataRows& rows) {
  const Balls moment = rows.second_moment();
  return top_eigenpair(rows.features.gram(rows.squared_norms) - moment * moment).value;
}

Ball affine_average_similarity(const DataRows& rows) {
  const Ball l2 = ball_of(rows.l2);
  const Balls tops =
      Balls::generated(rows.size(), [&](Index i) { return squared(l2 + rows.squared_norms[i]); });
  const Ball greatest = greatest_entry(tops);
  double lower = (greatest * share_of_one_row(rows)).lower();
  std::vector<Index> split = leading_rows(tops, rows.dimension() + 1);
  // Any d + 1 rows have a combination with Σuᵢ = 0.
  if (std::ssize(split) > rows.dimension()) {
    double least = greatest.upper();
    for (const Index i : split) least = std::min(least, tops[i].lower());
    lower = std::max(lower, least);
  }
  std::erase_if(split, [&](Index i) { return tops[i].upper() < 2 * lower - greatest.upper(); });
  return narrow_constrained_top(lower, greatest.upper(),
                                [&](double t) { return split_rows(rows, split, t); });
}

Ball logistic_expected_similarity(const DataRows& rows, const Balls& predictions) {
  const Vector<double> secants = secant_bounds(predictions);
  const TopEigenpair plain = variance_bound(rows, secants, 0);
  const TopEigenpair centred =
      variance_bound(rows, secants, propose_kappa(rows, secants, plain.vector));
  return Ball::between(attained_ratio(rows, predictions, Balls(centred.vector)),
                       std::min(plain.value.upper(), centred.value.upper()));
}

Ball logistic_average_similarity(const DataRows& rows, const Balls& predictions) {
  const Vector<double> secants = secant_bounds(predictions);
  const Ball l2 = ball_of(rows.l2);
  const auto ratio = [&](Index i, const Ball& secant) {
    return squared(l2 + secant * rows.squared_norms[i]);
  };
  const Balls bounds = Balls::generated(rows.size(), [&](Index i) { return ratio(i, secants[i]); });
  const Index steepest = leading_rows(bounds, 1).front();
  const Ball from = predictions[steepest];
  const double to = steepest_secant_end(from.middle) + 0x1p-12;
  const Ball attained = ratio(steepest, (sigmoid(from) - sigmoid(to)) / (from - to));
  return Ball::between(std::max((attained * share_of_one_row(rows)).lower(), squared(l2).lower()),
                       greatest_entry(bounds).upper());
}

}  // namespace proxcheck::verified
