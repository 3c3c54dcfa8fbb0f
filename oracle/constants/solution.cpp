#include "oracle/constants/solution.hpp"

#include <map>
#include <utility>

#include "oracle/constants/enclosed_resolvent.hpp"
#include "oracle/constants/kink_system.hpp"
#include "oracle/constants/monotonicity.hpp"
#include "oracle/constants/size_limits.hpp"

namespace proxcheck {
namespace {

using CoordinateKinks = std::map<std::pair<Index, Rational>, Bounds<Rational>>;

void add_coordinate_kinks(const Operator<Rational>& op, const Rational& p, CoordinateKinks& kinks) {
  const auto range_at = [&](Index j, const Rational& position) -> Bounds<Rational>& {
    return kinks.try_emplace({j, position}, Bounds<Rational>{Rational(0), Rational(0)})
        .first->second;
  };
  for (Index j = 0; j < op.dimension && op.has_separable_terms(); ++j) {
    for (const auto& term : op.abs) {
      auto& [lower, upper] = range_at(j, term.center_at(j));
      if (lower) *lower -= p * term.weight;
      if (upper) *upper += p * term.weight;
    }
    if (op.box.empty()) continue;
    if (const auto& lower = at(op.box, j).lower) range_at(j, *lower).lower.reset();
    if (const auto& upper = at(op.box, j).upper) range_at(j, *upper).upper.reset();
  }
}

/// The mean operator without its logistic terms.
KinkSystem<Rational> mean_system(const Problem& problem, const Operator<Rational>& affine) {
  KinkSystem<Rational> system{affine.matrix, affine.offset};
  CoordinateKinks coordinate_kinks;
  for (std::size_t i = 0; i < problem.size(); ++i) {
    const Operator<Rational>& op = problem.operators[i];
    add_coordinate_kinks(op, problem.probabilities[i], coordinate_kinks);
    if (!op.has_loss(LossKind::hinge)) continue;
    Kink<Rational> hinge{op.loss->features, 1, {-problem.probabilities[i], Rational(0)}};
    for (auto& feature : hinge.normal) feature.value *= op.loss->label;
    system.kinks.push_back(std::move(hinge));
  }
  for (const auto& [place, range] : coordinate_kinks) {
    system.kinks.push_back({{{place.first, 1}}, place.second, range});
  }
  return system;
}

Known<Solution> solve_affine(const Operator<Rational>& mean, int digits) {
  const long precision = 4L * digits + 128 + 4 * mean.dimension;
  for (const Arithmetic& arithmetic : {Arithmetic{precision, 1 << 18, kWorkBudget / 8},
                                       Arithmetic{precision, 64, 4 * kWorkBudget}}) {
    const ArithmeticScope scope(arithmetic);
    try {
      const auto lu = Lu<Real>::factor(to_real(mean.matrix));
      if (!lu) return {.why_not = "the mean matrix is singular, so no solution is unique"};
      const RealVector x = lu->solve(-to_real(mean.offset));
      return {Solution{x, x}};
    } catch (const WorkLimit&) {
      continue;
    }
  }
  throw WorkLimit("the linear system for the solution is beyond the work limit");
}

/// Newton's method on the logistic terms, with the kinks solved exactly at each step. What the
/// linearisation misses at the new point is an element of A there, so it bounds the distance to x*.
/// A proximal term damps the steps until that miss is small beside them.
class LogisticNewton {
 public:
  LogisticNewton(const Problem& problem, KinkSystem<Rational> rest, Rational mu, int digits)
      : sum_(enclosed_sum(problem)), rest_(std::move(rest)), mu_(std::move(mu)), digits_(digits) {}

  Solution run(ExactVector x) {
    const Real goal = power(Rational(10), -digits_);
    Rational damping = 0;
    Solution best;
    for (int iteration = 0; iteration < kMostIterations; ++iteration) {
      const Step step = newton_step(x, damping);
      const RealVector moved = to_real(ExactVector(step.next - x));
      const Real radius = sqrt(squared_norm(step.miss - moved * Real(damping))) / mu_;
      best = enclose(step.next, radius);
      const Real size = sqrt(squared_norm(to_real(step.next)));
      if (at_most(radius, goal * max(min(size, 1), goal)) == Verdict::holds) break;
      const Real allowed = sqrt(squared_norm(moved)) * Rational(damping + mu_) / 2;
      const bool accepted = at_most(sqrt(squared_norm(step.miss)), allowed) != Verdict::violated ||
                            below(radius * 2, least_radius_) == Verdict::holds;
      if (accepted)
        x = converted<Rational>(step.next, [this](const Rational& v) { return cut(v); });
      if (accepted) least_radius_ = iteration == 0 ? radius : min(least_radius_, radius);
      damping = accepted ? (damping < mu_ ? 0 : damping / 16) : damping * 4 + mu_;
    }
    return best;
  }

 private:
  static constexpr int kMostIterations = 500;

  struct Step {
    ExactVector next;
    RealVector miss;
  };

  [[nodiscard]] Rational cut(const Rational& x) const {
    return abs(x) < power(Rational(10), -3L * digits_)
               ? Rational(0)
               : round_to_digits(x, digits_ + 16, Rounding::nearest);
  }

  /// The mean of the logistic terms at x. Adds their Jacobian to `jacobian`, if one is given.
  RealVector gradient(const RealVector& x, RealMatrix* jacobian) const {
    RealVector sum = RealVector::Zero(x.size());
    for (std::size_t i = 0; i < sum_->size(); ++i) {
      if (!sum_->operators[i].has_loss(LossKind::logistic)) continue;
      const Loss<Real>& loss = *sum_->operators[i].loss;
      const Real slope = loss.slope(loss.predict(x));
      loss.add_features(sum_->probabilities[i] * slope, sum);
      if (jacobian == nullptr) continue;
      const Real curvature = sum_->probabilities[i] * -slope * (loss.label + slope);
      for (const auto& [row, left] : loss.features) {
        const Real scaled = curvature * left;
        for (const auto& [j, right] : loss.features) (*jacobian)(row, j).add_product(scaled, right);
      }
    }
    return sum;
  }

  [[nodiscard]] Step newton_step(const ExactVector& x, const Rational& damping) const {
    const auto shorten = [this](const Real& entry) { return cut(entry.midpoint()); };
    RealMatrix enclosed_jacobian(x.size(), x.size());
    const ExactVector value =
        converted<Rational>(gradient(to_real(x), &enclosed_jacobian), shorten);
    const ExactMatrix jacobian = converted<Rational>(enclosed_jacobian, shorten);
    KinkSystem<Rational> system = rest_;
    system.matrix += jacobian;
    for (Index j = 0; j < x.size(); ++j) system.matrix(j, j) += damping;
    system.offset += value - product(jacobian, x) - x * damping;
    ExactVector next = solve_kink_system(system).value();
    const ExactVector linearised = value + product<Rational>(jacobian, next - x);
    RealVector miss = gradient(to_real(next), nullptr) - to_real(linearised);
    return {std::move(next), std::move(miss)};
  }

  [[nodiscard]] Solution enclose(const ExactVector& x, const Real& radius) const {
    Solution solution{to_real(x), {}};
    for (Real& entry : solution.x) entry = entry.widened(radius);
    solution.pinned = solution.x;
    for (const auto& [normal, position, range] : rest_.kinks) {
      const bool jumps = range != Bounds<Rational>{Rational(0), Rational(0)};
      if (jumps && normal.size() == 1 && normal[0].value == 1 && x[normal[0].column] == position) {
        solution.pinned[normal[0].column] = position;
      }
    }
    return solution;
  }

  std::shared_ptr<const FiniteSum<Real>> sum_;
  KinkSystem<Rational> rest_;
  Rational mu_;
  int digits_;
  Real least_radius_;
};

}  // namespace

Known<Solution> solve(const Problem& problem, int digits) {
  require_affordable_solution(problem);
  const Operator<Rational> affine = mean_affine_part(problem);
  if (problem.is_affine()) return solve_affine(affine, digits);
  const Rational mu = monotonicity(affine, 3).lower();
  if (mu <= 0) return {.why_not = "the mean operator is not strongly monotone"};
  KinkSystem<Rational> system = mean_system(problem, affine);
  const std::optional<ExactVector> x = solve_kink_system(system);
  if (!x) return {.why_not = "the operators' boxes have no common point, so no solution exists"};
  if (!problem.has_loss(LossKind::logistic)) return {Solution{to_real(*x), to_real(*x)}};
  const ArithmeticScope scope({.precision = 7L * digits + 64, .exact_bits = 64});
  LogisticNewton newton(problem, std::move(system), round_to_digits(mu, 3, Rounding::down), digits);
  return {newton.run(ExactVector::Zero(problem.dimension()))};
}

}  // namespace proxcheck
