#include "oracle/verified/rows_solution.hpp"

#include <limits>
#include <vector>

#include "oracle/verified/rows_search.hpp"

namespace proxcheck::verified {
namespace {

/// A vector that is a subgradient of the mean function at x, but for `slack` in its inequality.
struct NearSubgradient {
  Balls vector;
  Ball slack;
};

/// The mean gap of Fenchel's inequality for hinges that are given these slopes.
Ball hinge_slack(const DataRows& rows, const Balls& predictions, const Vector<double>& slopes) {
  return rows.mean(Balls::generated(rows.size(), [&](Index i) {
    const Ball shortfall = 1 - rows.labels[i] * predictions[i];
    const double share = -rows.labels.middle(i) * slopes[i];
    if (!(share >= 0 && share <= 1)) return Ball::whole_line();
    const double below_kink = share == 1 ? 0 : (shortfall * (1 - Ball(share))).upper();
    return Ball(std::max({below_kink, (-shortfall * share).upper(), 0.0}));
  }));
}

NearSubgradient near_subgradient(const DataRows& rows, const Vector<double>& x,
                                 const Vector<double>& proposed_slopes) {
  const Balls predictions = rows.features.predictions(Balls(x));
  const bool smooth = rows.loss().smooth;
  const Balls slopes = smooth ? rows.slopes(predictions) : Balls(proposed_slopes);
  const Balls rest = rows.features.mean(slopes) + Balls(x) * ball_of(rows.l2);
  const Ball l1 = ball_of(rows.l1);
  const auto shortest = [&](Index j) {
    if (x[j] != 0) return x[j] > 0 ? rest[j] + l1 : rest[j] - l1;
    return Ball(0, std::max((rest[j].size() - l1).upper(), 0.0));
  };
  return {Balls::generated(x.size(), shortest),
          smooth ? Ball() : hinge_slack(rows, predictions, proposed_slopes)};
}

/// Strong convexity gives l2·r² ≤ ‖subgradient‖·r + slack for the distance r to x*.
double distance_by_penalty(const DataRows& rows, const NearSubgradient& near) {
  const Ball l2 = ball_of(rows.l2);
  return (sqrt(dot(near.vector, near.vector)) / l2 + sqrt(near.slack / l2)).upper();
}

/// The same for a smooth loss by its own curvature, in coordinates that balance the features. A
/// logistic curvature falls by less than half while a prediction moves by 1/2. Empty if it fails.
std::optional<Vector<double>> radii_by_curvature(const DataRows& rows, const Vector<double>& x,
                                                 const Balls& subgradient) {
  const Balls predictions = rows.features.predictions(Balls(x));
  const Balls curvatures = Balls::generated(rows.size(), [&](Index i) {
    return rows.loss().affine ? Ball(1)
                              : terms::Logistic::curvature(rows.labels[i], predictions[i]);
  });
  const Balls hessian = shifted(rows.features.gram(curvatures), ball_of(rows.l2));
  const Balls scales(hessian.middle.diagonal().cwiseSqrt().cwiseInverse());
  const Ball least = -top_eigenpair(-scaled(hessian, scales)).value;
  if (least.lower() <= 0) return std::nullopt;
  const Balls r = Balls::generated(x.size(), [&](Index j) { return subgradient[j] * scales[j]; });
  const Balls reach = scales * (2 * sqrt(dot(r, r)) / least.lower());
  const Balls box = Balls::generated(x.size(), [&](Index j) { return Ball(0, reach[j].upper()); });
  const bool stays_curved =
      rows.loss().affine || (rows.features.predictions(box).radius.array() <= 0.5).all();
  return stays_curved ? std::optional<Vector<double>>(box.radius) : std::nullopt;
}

/// Where the losses pull by less than l1, the solution is 0.
void pin_to_zero(const DataRows& rows, Balls& x) {
  const Balls pull = rows.features.mean(rows.slopes(rows.features.predictions(x)));
  for (Index j = 0; j < x.rows(); ++j) {
    if (pull[j].size() < ball_of(rows.l1).lower()) x.set(j, 0);
  }
}

/// One coordinate of the losses' elements, over all rows.
class ElementColumn {
 public:
  explicit ElementColumn(Index rows) : rows_(static_cast<double>(rows)) {}

  void add(const Ball& value) { nonzeros_.push_back(value); }

  [[nodiscard]] Ball variance() const {
    return mean_of([](const Ball& u) { return squared(u); }) -
           squared(mean_of([](const Ball& u) { return u; }));
  }

  /// The least mean square if each value may move by `room`, and their mean must be 0. The values
  /// then gather at one level. Any level gives a lower bound by duality, and an upper one once the
  /// cost of moving it until the mean is 0 has been added.
  [[nodiscard]] Ball least_mean_square(const Ball& room) const {
    double reach = room.upper();
    for (const Ball& u : nonzeros_) reach = std::max(reach, (u.size() + room).upper());
    const double level = propose_level(room.middle, reach);
    const auto nearest = [&](const Ball& u) { return min(max(level, u - room), u + room); };
    const Ball mean = mean_of(nearest);
    const Ball square = mean_of([&](const Ball& u) { return squared(nearest(u)); });
    return Ball::between(
        std::max((square - 2 * mean * level).lower(), 0.0),
        std::min((square + 2 * Ball(mean.size()) * reach).upper(), variance().upper()));
  }

 private:
  template <class Function>
  [[nodiscard]] Ball mean_of(const Function& f) const {
    const Index count = std::ssize(nonzeros_);
    const Ball listed = sum(Balls::generated(count, [&](Index k) { return f(at(nonzeros_, k)); }));
    return (listed + f(Ball()) * (rows_ - static_cast<double>(count))) / rows_;
  }

  [[nodiscard]] double propose_level(double room, double reach) const {
    double below = -reach;
    double above = reach;
    for (int halving = 0; halving < std::numeric_limits<double>::digits; ++halving) {
      const double level = (below + above) / 2;
      double total =
          std::clamp(level, -room, room) * (rows_ - static_cast<double>(nonzeros_.size()));
      for (const Ball& u : nonzeros_) total += std::clamp(level, u.middle - room, u.middle + room);
      (total < 0 ? below : above) = level;
    }
    return above;
  }

  double rows_;
  std::vector<Ball> nonzeros_;
};

}  // namespace

Balls solution_of(const DataRows& rows) {
  constexpr int kMostRoundsWithoutGain = 4;
  constexpr double kNarrowEnough = 1e-9;
  RowsSearch search(rows);
  Vector<double> x;
  Balls subgradient;
  double distance = std::numeric_limits<double>::infinity();
  int without_gain = 0;
  for (bool goes_on = true; goes_on && without_gain < kMostRoundsWithoutGain;) {
    goes_on = search.improve();
    NearSubgradient near = near_subgradient(rows, search.x(), search.slopes());
    const double found = distance_by_penalty(rows, near);
    without_gain = found < distance / 2 || distance > 1e-5 ? 0 : without_gain + 1;
    if (found > distance) continue;
    x = search.x();
    subgradient = std::move(near.vector);
    distance = found;
  }
  Balls solution(x, Doubles::Constant(x.size(), 1, distance));
  if (rows.loss().smooth && !(distance < kNarrowEnough * x.cwiseAbs().mean())) {
    const std::optional<Vector<double>> radii = radii_by_curvature(rows, x, subgradient);
    if (radii) solution.radius = solution.radius.cwiseMin(*radii);
  }
  if (!solution.is_finite()) throw Unproven("that there is just one solution");
  if (rows.l1 > 0) pin_to_zero(rows, solution);
  return solution;
}

Ball least_variance_of(const DataRows& rows, const Balls& solution) {
  const Balls slopes = rows.slopes(rows.features.predictions(solution));
  if (rows.l1 == 0)
    return rows.mean_square(slopes) - dot(solution, solution) * squared(ball_of(rows.l2));
  std::vector<ElementColumn> columns(static_cast<std::size_t>(rows.dimension()),
                                     ElementColumn(rows.size()));
  for (Index i = 0; i < rows.size(); ++i) {
    rows.features.for_each_entry(
        i, [&](Index j, const Ball& a) { at(columns, j).add(slopes[i] * a); });
  }
  return sum(Balls::generated(rows.dimension(), [&](Index j) {
    const ElementColumn& column = at(columns, j);
    if (!solution[j].may_be_zero()) return column.variance();
    const bool is_pinned = solution.middle(j) == 0 && solution.radius(j) == 0;
    return is_pinned ? column.least_mean_square(ball_of(rows.l1)) : hull(0, column.variance());
  }));
}

}  // namespace proxcheck::verified
