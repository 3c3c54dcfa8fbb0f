#include "judge/steps/slack_fit.hpp"

#include <algorithm>
#include <cmath>

namespace proxcheck::judge {
namespace {

constexpr int kMostSweeps = 400;
constexpr int kMostBranches = 2'000;

Wide along(const Choice& choice, const WideVector& x) {
  Wide sum = 0;
  for (const auto& [j, value] : choice.direction) sum += value * x[j];
  return sum;
}

/// The residual is updated in place, so it keeps its relative accuracy as it shrinks.
void shift_choice(Choice& choice, Wide change, WideVector& residual) {
  choice.value += change;
  for (const auto& [j, value] : choice.direction) residual[j] += change * value;
}

void take_up_slack(SlackProblem& p) {
  for (Index j = 0; j < p.residual.size(); ++j) {
    const Wide change = std::clamp(-p.residual[j], std::min(Wide(0), p.low[j] - p.slack[j]),
                                   std::max(Wide(0), p.high[j] - p.slack[j]));
    p.slack[j] += change;
    p.residual[j] += change;
  }
}

/// No choice brings the residual's component along itself below this.
Wide least_distance(const SlackProblem& p, Wide distance) {
  Wide gain = 0;
  for (const Choice& choice : p.choices) {
    const Wide slope = along(choice, p.residual);
    gain += slope * (choice.value - (slope > 0 ? choice.low : choice.high));
  }
  return distance - gain / distance;
}

/// Coordinate descent, with fractions allowed.
bool relaxation_may_close(SlackProblem& p, Wide radius) {
  for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
    take_up_slack(p);
    const Wide distance = p.residual.norm();
    if (distance <= radius) return true;
    if (least_distance(p, distance) > radius) return false;
    for (Choice& choice : p.choices) {
      Wide norm2 = 0;
      for (const auto& entry : choice.direction) norm2 += entry.value * entry.value;
      if (norm2 == 0) continue;
      const Wide wanted = -along(choice, p.residual) / norm2;
      shift_choice(choice,
                   std::clamp(wanted, choice.low - choice.value, choice.high - choice.value),
                   p.residual);
    }
  }
  return true;
}

/// Branch and bound, on the choice that is furthest from a whole number.
bool branch_may_close(SlackProblem& p, Wide radius, int& branches) {
  if (!relaxation_may_close(p, radius)) return false;
  const bool closed = p.residual.norm() <= radius;
  const auto urgency = [closed](const Choice& c) {
    const Wide fraction = abs(c.value - round(c.value));
    return c.whole && c.low < c.high && (fraction > 0 || !closed) ? fraction : -1;
  };
  const auto open = std::ranges::max_element(p.choices, {}, urgency);
  if (open == p.choices.end() || urgency(*open) < 0 || ++branches > kMostBranches) return true;
  const Wide nearest = round(open->value);
  for (const int offset : {0, 1, -1, 2, -2}) {
    const Wide value = nearest + Wide(offset);
    if (value < open->low || value > open->high) continue;
    SlackProblem fixed = p;
    Choice& choice = at(fixed.choices, open - p.choices.begin());
    shift_choice(choice, value - choice.value, fixed.residual);
    choice.low = choice.high = choice.value = value;
    if (!branch_may_close(fixed, radius, branches)) continue;
    p = std::move(fixed);
    return true;
  }
  return false;
}

}  // namespace

void add_chosen(const std::vector<Choice>& choices, WideVector& out) {
  for (const Choice& choice : choices) {
    for (const auto& [j, value] : choice.direction) out[j] += choice.value * value;
  }
}

std::vector<std::vector<Choice>> settlements(const std::vector<Choice>& choices, std::size_t most) {
  std::vector<std::vector<Choice>> all(1);
  for (Choice choice : choices) {
    const auto values = static_cast<std::size_t>(choice.high - choice.low) + 1;
    if (!choice.whole || all.size() * values > most) return {};
    std::vector<std::vector<Choice>> longer;
    for (std::size_t v = 0; v < values; ++v) {
      choice.value = choice.low + Wide(v);
      for (const std::vector<Choice>& settled : all) longer.emplace_back(settled).push_back(choice);
    }
    all = std::move(longer);
  }
  return all;
}

bool may_close(SlackProblem& problem, Wide radius) {
  problem.slack.setZero(problem.residual.size());
  int branches = 0;
  return branch_may_close(problem, radius, branches);
}

}  // namespace proxcheck::judge
