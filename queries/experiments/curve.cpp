#include "queries/experiments/curve.hpp"

#include <algorithm>
#include <cmath>

#include "oracle/certificates/certificate.hpp"
#include "oracle/certificates/mean_square_rate.hpp"
#include "oracle/expectation/expectation.hpp"
#include "properties/application.hpp"
#include "queries/experiments/curve_points.hpp"
#include "src/multiprecision/rounding.hpp"
#include "src/paths/many_paths.hpp"

namespace proxcheck {
namespace {

constexpr double kLeastError = kTargetError / 1e4;

class CurveMaker {
 public:
  CurveMaker(const Analysis& analysis, const CurveRequest& request)
      : request_(request),
        problem_(analysis.problem()),
        shape_(request.guarantee->method.shape),
        setup_{analysis.enclosed(), &request.guarantee->method, request.parameters.gamma,
               request.parameters.p},
        start_{ExactVector::Ones(problem_.dimension())},
        lyapunov_{need(analysis.solution()), request.guarantee->weight(request.parameters)},
        curve_{request.label, std::string(shape_.name), setup_.gamma} {
    if (shape_.flips_coin()) curve_.p = setup_.p;
    curve_.factor = request.guarantee->factor(request.parameters);
    curve_.calls_per_step = request.guarantee->calls_per_step(request.parameters);
    curve_.neighbourhood = request.guarantee->neighbourhood(request.parameters);
  }

  Curve make() && {
    certify_factor();
    const ArithmeticScope scope(kLadder.front());
    if (has_small_state()) {
      moments_ = moment_sequence({setup_, start_, lyapunov_, kLastStep});
      curve_.final_expected = expected_at(kLastStep);
      if (curve_.final_expected <= kTargetError) curve_.in_expectation = effort(steps_to_target());
    }
    follow_paths();
    time_median_path();
    return std::move(curve_);
  }

 private:
  static constexpr std::uint64_t kLastStep = (std::uint64_t{1} << 20U) - 1;

  double expected_at(std::uint64_t k) { return expected_error(*moments_, k, kLeastError / 1e6); }

  /// By bisection, so it is the first such step only where the error keeps falling.
  std::uint64_t steps_to_target() {
    std::uint64_t above = 0;
    for (std::uint64_t stride = (kLastStep + 1) / 2; stride > 0; stride /= 2) {
      if (expected_at(above + stride) > kTargetError) above += stride;
    }
    return above + 1;
  }

  /// A table's second moments have a million entries.
  [[nodiscard]] bool has_small_state() const { return !shape_.has_table(); }

  [[nodiscard]] Effort effort(std::uint64_t k) const {
    const std::size_t at_start = shape_.keeps_points() ? problem_.size() : 0;
    return {k, round_to<double>(curve_.calls_per_step * k + at_start)};
  }

  void certify_factor() {
    constexpr int kDigits = 9;
    const Certificate certificate(setup_, lyapunov_.weight);
    curve_.certificate = certificate.admits(curve_.factor);
    if (!has_small_state()) return;
    curve_.mean_square_rate = mean_square_rate(setup_, certificate.sharp_factor(kDigits), kDigits);
  }

  [[nodiscard]] std::unique_ptr<ManyPaths> start_sampling() const {
    // The problem itself was drawn from the stream that starts at the seed.
    RandomStream seeds(~request_.seed);
    std::vector<Sampler> samplers;
    while (samplers.size() < request_.paths) {
      samplers.push_back(seeded_sampler(problem_, shape_, setup_.p, seeds.bits()));
    }
    return start_paths({converted<double>(problem_, round_to<double>), shape_.name,
                        round_to<double>(setup_.gamma), converted<double>(start_, round_to<double>),
                        std::move(samplers)});
  }

  void follow_paths() {
    const Real start = lyapunov_(Process(setup_).start(start_));
    const Rational noise = request_.guarantee->noise(request_.parameters);
    const Vector<double> solution = converted<double>(lyapunov_.solution, approximate);
    const std::unique_ptr<ManyPaths> paths = start_sampling();
    for (std::uint64_t k = 0;;) {
      CurvePoint& point =
          curve_.points.emplace_back(quantiles_of(paths->squared_distances(solution)));
      point.k = k;
      point.calls = effort(k).calls;
      point.bound = unrolled_bound(curve_.factor, noise, start, k).approximate();
      if (moments_) point.expected = expected_at(k);
      if (k == request_.most_steps) return;
      if (point.high < kLeastError && point.expected.value_or(0) < kLeastError) return;
      const std::uint64_t stride = std::min(next_look(k), request_.most_steps) - k;
      paths->advance(stride);
      k += stride;
    }
  }

  void time_median_path() {
    const std::vector<CurvePoint>& points = curve_.points;
    for (std::size_t j = 1; j < points.size(); ++j) {
      const CurvePoint& before = points[j - 1];
      if (points[j].median > kTargetError) continue;
      const double share = share_to_target(before.median, points[j].median, kTargetError);
      const double steps = std::ceil(share * static_cast<double>(points[j].k - before.k));
      curve_.on_median_path = effort(before.k + static_cast<std::uint64_t>(steps));
      return;
    }
  }

  const CurveRequest& request_;
  const Problem& problem_;
  MethodShape shape_;
  Setup setup_;
  Start<ExactVector> start_;
  Lyapunov lyapunov_;
  Curve curve_;
  std::optional<MomentSequence> moments_;
};

}  // namespace

Curve compute_curve(const Analysis& analysis, const CurveRequest& request) {
  return CurveMaker(analysis, request).make();
}

}  // namespace proxcheck
