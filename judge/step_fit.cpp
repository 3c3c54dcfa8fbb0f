#include "judge/step_fit.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "judge/evidence.hpp"

namespace proxcheck::judge {
namespace {

Hypothesis with_fault(Hypothesis hypothesis, Fault fault) {
  hypothesis.fault = std::move(fault);
  return hypothesis;
}

/// How far to go on along the line from `before` to `now`, to come nearest to what was logged.
double secant_share(const BadStep& before, const BadStep& now) {
  double along = 0;
  double length2 = 0;
  for (std::size_t j = 0; j < now.found.size(); ++j) {
    const double change = now.expected[j] - before.expected[j];
    along += (now.found[j] - now.expected[j]) * change;
    length2 += change * change;
  }
  return along / length2;
}

/// A factor at which the bad step passes.
std::optional<double> mending_factor(Examiner& examiner, const Hypothesis& hypothesis,
                                     BadStep before, const ScaledFault& fault) {
  constexpr int kMostRounds = 30;
  double earlier = 1;
  double factor = 1 + 0x1p-6;
  for (int round = 0; round < kMostRounds && !before.expected.empty(); ++round) {
    const auto now = examiner.until_bad_step(with_fault(hypothesis, fault(factor))).steps.first_bad;
    if (!now || now->k > before.k) return factor;
    if (now->k < before.k || now->expected.empty()) break;
    const double next = factor + (factor - earlier) * secant_share(before, *now);
    if (!std::isfinite(next) || next == factor) break;
    earlier = std::exchange(factor, std::clamp(next, factor / 4, factor * 4));
    before = *now;
  }
  return std::nullopt;
}

}  // namespace

std::optional<double> fitted_step_factor(Examiner& examiner, Hypothesis hypothesis,
                                         const BadStep& bad, const ScaledFault& fault) {
  constexpr int kMostDigits = 17;
  const std::optional<double> factor = mending_factor(examiner, hypothesis, bad, fault);
  for (int digits = 1; factor && digits <= kMostDigits; ++digits) {
    const double rounded = std::strtod(fmt::format("{:.{}g}", *factor, digits).c_str(), nullptr);
    hypothesis.fault = fault(rounded);
    const std::optional<Replay> replay = examiner.passing_replay(hypothesis);
    if (!replay) continue;
    const bool is_shown = replay->visible >= kLeastWitnesses && rounded != 1 &&
                          is_pinned_down(examiner, hypothesis, *replay) &&
                          !examiner.is_explained_by(with_fault(hypothesis, fault(2 * rounded)));
    return is_shown ? std::optional(rounded) : std::nullopt;
  }
  return std::nullopt;
}

}  // namespace proxcheck::judge
