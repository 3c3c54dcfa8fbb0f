#include "oracle/verified/constrained_top.hpp"

namespace proxcheck::verified {
namespace {

class ConstrainedTopSearch {
 public:
  ConstrainedTopSearch(double lower, double upper, const Splitter& split)
      : lower_(lower), upper_(upper), split_(&split) {}

  /// The secant method, and then a trial on each side of its answer.
  Ball run() {
    constexpr int kMostSteps = 10;
    constexpr double kNarrowEnough = 1e-12;
    double t = upper_;
    double slope = -1 / t;
    Ball excess;
    for (int step = 0; step < kMostSteps && upper_ - lower_ > kNarrowEnough * upper_; ++step) {
      const double before = t;
      if (step > 0) t -= excess.middle / slope;
      if (!(t >= lower_ && t <= upper_)) t = (lower_ + upper_) / 2;
      const Ball found = try_value(t);
      if (!found.is_finite()) break;
      if (t != before) slope = (found.middle - excess.middle) / (t - before);
      excess = found;
      if (std::abs(excess.middle) > 2 * excess.radius) continue;
      const double margin = 4 * std::abs(excess.radius / slope);
      if (t - margin > lower_) try_value(t - margin);
      if (t + margin < upper_) try_value(t + margin);
      break;
    }
    return Ball::between(lower_, upper_);
  }

 private:
  /// Returns how far the test's largest eigenvalue is above 1.
  Ball try_value(double t) {
    const std::optional<SplitBlocks> blocks = (*split_)(t);
    if (!blocks) return Ball::whole_line();
    const Balls tested =
        blocks->own - transposed(blocks->reach) * (inverse(blocks->total) * blocks->reach);
    const Ball excess = top_eigenpair(tested).value - 1;
    if (excess.upper() <= 0) upper_ = t;
    if (excess.lower() > 0) lower_ = t;
    return excess;
  }

  double lower_;
  double upper_;
  const Splitter* split_;
};

}  // namespace

Ball narrow_constrained_top(double lower, double upper, const Splitter& split) {
  return ConstrainedTopSearch(lower, upper, split).run();
}

}  // namespace proxcheck::verified
