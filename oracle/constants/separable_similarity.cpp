#include "oracle/constants/separable_similarity.hpp"

#include <algorithm>
#include <set>

#include "src/operators/kinks.hpp"

namespace proxcheck {
namespace {

Rational variance_over(const Problem& problem, const std::vector<Rational>& values) {
  Rational mean;
  Rational mean_square;
  for (std::size_t i = 0; i < values.size(); ++i) {
    mean += problem.probabilities[i] * values[i];
    mean_square += problem.probabilities[i] * values[i] * values[i];
  }
  return mean_square - mean * mean;
}

/// At x* + t·eⱼ the ratio is the variance of bᵢ + cᵢ/t, with each cᵢ constant between jumps. That
/// is convex in 1/t, so it is greatest at a jump, beside one, or far away.
Rational steepest_along(const Problem& problem, const ExactVector& solution, Index j,
                        const std::vector<Rational>& slopes) {
  std::set<Rational> jumps;
  for (const Operator<Rational>& op : problem.operators) {
    for (const auto& [position, weight] : jumps_along(op, j)) jumps.insert(position);
  }
  Rational nearby = 1;
  for (auto jump = jumps.begin(); jump != jumps.end() && std::next(jump) != jumps.end(); ++jump) {
    nearby = std::min(nearby, (*std::next(jump) - *jump) / 2);
  }
  const auto entry_at = [&](std::size_t i, const Rational& position) {
    ExactVector point = solution;
    point[j] = position;
    ExactVector element;
    least_norm_element(problem.operators[i], point, element);
    return element[j];
  };
  Rational steepest = variance_over(problem, slopes);
  std::vector<Rational> ratios(problem.size());
  for (const Rational& jump : jumps) {
    if (jump == solution[j]) continue;  // it has no height
    for (const Rational& side : {-nearby, Rational(0), nearby}) {
      for (std::size_t i = 0; i < problem.size(); ++i) {
        ratios[i] = (entry_at(i, jump + side) - slopes[i] * side - entry_at(i, solution[j])) /
                    (jump - solution[j]);
      }
      steepest = std::max(steepest, variance_over(problem, ratios));
    }
  }
  return steepest;
}

}  // namespace

std::optional<Rational> separable_similarity(const Problem& problem, const ExactVector& solution) {
  constexpr double kMostWork = 1e5;
  const Index d = problem.dimension();
  double jumps = 0;
  for (const Operator<Rational>& op : problem.operators)
    jumps += static_cast<double>(jumps_along(op, 0).size());
  if (problem.has<terms::curved>() || problem.has<terms::ridge>() || problem.has<terms::opaque>() ||
      problem.has<terms::constraint>() ||
      (jumps + 1) * static_cast<double>(problem.size()) * std::pow(d, 3) > kMostWork) {
    return std::nullopt;
  }
  const ExactMatrix first = linear_part(problem.operators.front());
  std::vector<std::vector<Rational>> slopes(static_cast<std::size_t>(d));
  for (const Operator<Rational>& op : problem.operators) {
    ExactMatrix own = linear_part(op);
    for (Index j = 0; j < d; ++j) at(slopes, j).push_back(std::exchange(own(j, j), first(j, j)));
    if (own != first) return std::nullopt;
  }
  Rational steepest;
  for (Index j = 0; j < d; ++j)
    steepest = std::max(steepest, steepest_along(problem, solution, j, at(slopes, j)));
  return steepest;
}

}  // namespace proxcheck
