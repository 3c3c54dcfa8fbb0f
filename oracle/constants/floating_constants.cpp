#include "oracle/constants/floating_constants.hpp"

#include <fmt/format.h>

#include "oracle/constants/enclosed_resolvent.hpp"
#include "oracle/verified/dense_operators.hpp"
#include "oracle/verified/rows_similarity.hpp"
#include "oracle/verified/rows_solution.hpp"

namespace proxcheck {
namespace {

using verified::Ball;
using verified::ball_of;
using verified::Balls;
using verified::balls_of;
using verified::nonnegative_enclosure_of;

Known<Similarity> similarity_within(const Ball& range) {
  auto [lower, upper] = nonnegative_enclosure_of(range);
  return {Similarity{std::move(lower), std::move(upper)}};
}

Known<Solution> solution_within(const Balls& x) {
  const RealVector reals = verified::reals_of(x);
  return {Solution{reals, reals}};
}

class DenseConstants final : public FloatingConstants {
 public:
  DenseConstants(const Problem& problem, verified::DenseOperators dense)
      : problem_(&problem), dense_(std::move(dense)) {}

  [[nodiscard]] Answer<Monotonicity> monotonicity() const override {
    const auto [negated, weakest] = dense_.negated_monotonicity();
    if (negated.may_be_zero()) throw verified::Unproven("the sign of mu");
    return {{Monotonicity{Enclosure::of(verified::real_of(-negated)), weakest}}};
  }

  [[nodiscard]] Answer<Enclosure> lipschitz() const override {
    return {{nonnegative_enclosure_of(sqrt(dense_.squared_lipschitz()))}};
  }

  [[nodiscard]] Answer<Solution> solution() const override {
    const Balls x = dense_.solution();
    if (!x.is_finite()) throw verified::Unproven("that the mean matrix is regular");
    return solution_within(x);
  }

  [[nodiscard]] Answer<Enclosure> sigma2(const RealVector& solution) const override {
    return {{nonnegative_enclosure_of(dense_.variance_at(balls_of(solution)))}};
  }

  [[nodiscard]] Answer<Similarity> delta2(const SolutionSource& /*solution*/) const override {
    if (dense_.size() == 1) return std::nullopt;
    return similarity_within(dense_.expected_similarity());
  }

  [[nodiscard]] Answer<Similarity> delta_tilde2(const SolutionSource& /*solution*/) const override {
    if (dense_.size() == 1 || !problem_->is_uniform()) return std::nullopt;
    return similarity_within(dense_.average_similarity());
  }

 private:
  const Problem* problem_;
  verified::DenseOperators dense_;
};

class RowsConstants final : public FloatingConstants {
 public:
  RowsConstants(const Problem& problem, verified::DataRows rows)
      : problem_(&problem), rows_(std::move(rows)) {}

  [[nodiscard]] Answer<Monotonicity> monotonicity() const override { return std::nullopt; }

  /// A loss reaches its greatest curvature somewhere, so L is exact.
  [[nodiscard]] Answer<Enclosure> lipschitz() const override {
    if (problem_->has<terms::set_valued>()) return std::nullopt;
    const Rational curvature = problem_->operators.front().loss->greatest_curvature();
    const Rational exact = rows_.l2 + curvature * greatest_squared_norm();
    return {{Enclosure{exact, exact}}};
  }

  [[nodiscard]] Answer<Solution> solution() const override {
    if (is_wide()) return std::nullopt;
    if (rows_.l2 == 0 && !problem_->is_affine()) {
      return {{.why_not = "the mean operator is not strongly monotone"}};
    }
    if (rows_.l2 == 0 && unseen_directions(*enclosed_sum(*problem_), rows_).cols() > 0) {
      return {{.why_not = "the features are linearly dependent, so no solution is unique"}};
    }
    return solution_within(solution_of(rows_));
  }

  [[nodiscard]] Answer<Enclosure> sigma2(const RealVector& solution) const override {
    return {{nonnegative_enclosure_of(least_variance_of(rows_, balls_of(solution)))}};
  }

  [[nodiscard]] Answer<Similarity> delta2(const SolutionSource& solution) const override {
    if (is_wide() || rows_.size() == 1) return std::nullopt;
    if (!rows_.loss().smooth) return on_a_hinge(solution, "Assumption 2 (expected similarity)");
    Known<Similarity> found = similarity_within(
        rows_.loss().affine ? affine_expected_similarity(rows_)
                            : logistic_expected_similarity(rows_, predictions_at(solution)));
    if (rows_.l1 == 0) return found;
    // On a kink other elements at x* may do better than those at which the ratio was attained.
    if (!rows_.loss().affine) found.value->lower = 0;
    found.value->remark = "for least-norm selections";
    return found;
  }

  [[nodiscard]] Answer<Similarity> delta_tilde2(const SolutionSource& solution) const override {
    constexpr std::string_view kAssumption = "Assumption 3 (average similarity)";
    if (is_wide() || rows_.size() == 1) return std::nullopt;
    if (!rows_.loss().smooth) return on_a_hinge(solution, kAssumption);
    const Ball smooth = rows_.loss().affine
                            ? affine_average_similarity(rows_)
                            : logistic_average_similarity(rows_, predictions_at(solution));
    if (rows_.l1 == 0) return similarity_within(smooth);
    if (!solution().value) return {{.why_not = solution().why_not, .verdict = solution().verdict}};
    const Balls x = balls_of(*solution().value);
    Ball steepest;
    for (Index j = 0; j < x.rows(); ++j) {
      if (x[j].may_be_zero()) return on_a_kink(kAssumption, 0);
      steepest = max(steepest, 2 * ball_of(rows_.l1) / (x[j].middle < 0 ? -x[j] : x[j]));
    }
    const Ball far_away = rows_.loss().affine ? smooth : squared(ball_of(rows_.l2));
    return similarity_within(
        Ball::between(far_away.lower(), squared(sqrt(smooth) + steepest).upper()));
  }

 private:
  [[nodiscard]] bool is_wide() const {
    return rows_.dimension() > verified::DataRows::kLargestDimension;
  }

  /// Fractions are summed only for the rows that may be the longest.
  [[nodiscard]] Rational greatest_squared_norm() const {
    constexpr double kLargestExactSum = 0x1p52;
    const Balls& norms = rows_.squared_norms;
    Index longest = 0;
    const double largest = norms.middle.col(0).maxCoeff(&longest);
    if (rows_.has_whole_entries && largest < kLargestExactSum)
      return static_cast<long long>(largest);
    Rational greatest;
    for (Index i = 0; i < rows_.size(); ++i) {
      if (norms[i].upper() < norms[longest].lower()) continue;
      greatest = std::max(greatest, at(problem_->operators, i).loss->squared_norm());
    }
    return greatest;
  }

  [[nodiscard]] Balls predictions_at(const SolutionSource& solution) const {
    if (solution().value) return rows_.features.predictions(balls_of(*solution().value));
    return Balls::generated(rows_.size(), [](Index /*i*/) { return Ball::whole_line(); });
  }

  static Known<Similarity> on_a_kink(std::string_view assumption, Index owner) {
    return {.why_not = fmt::format("{} is not known to hold: the solution lies on a kink of "
                                   "operator {}, or too near to tell",
                                   assumption, owner)};
  }

  /// Almost every data set has a row on its kink.
  [[nodiscard]] Answer<Similarity> on_a_hinge(const SolutionSource& solution,
                                              std::string_view assumption) const {
    if (!solution().value) return {{.why_not = solution().why_not, .verdict = solution().verdict}};
    const Balls predictions = predictions_at(solution);
    for (Index i = 0; i < rows_.size(); ++i) {
      if ((rows_.labels[i] * predictions[i] - 1).may_be_zero()) return on_a_kink(assumption, i);
    }
    return std::nullopt;
  }

  const Problem* problem_;
  verified::DataRows rows_;
};

}  // namespace

std::unique_ptr<const FloatingConstants> FloatingConstants::of(const Problem& problem) {
  if (auto rows = verified::DataRows::of(problem)) {
    return std::make_unique<RowsConstants>(problem, std::move(*rows));
  }
  auto dense = verified::DenseOperators::of(problem);
  return dense ? std::make_unique<DenseConstants>(problem, std::move(*dense)) : nullptr;
}

}  // namespace proxcheck
