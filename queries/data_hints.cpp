#include "queries/data_hints.hpp"

#include <algorithm>
#include <optional>

#include <fmt/format.h>

#include "oracle/verified/conversions.hpp"

namespace proxcheck {
namespace {

std::optional<std::string> scaling_hint(const Problem& problem) {
  constexpr double kBadRatio = 100;
  std::vector<double> reach(static_cast<std::size_t>(problem.dimension()));
  for (const Operator<Rational>& op : problem.operators) {
    for (const auto& [column, value] : op.loss->features) {
      at(reach, column) = std::max(at(reach, column), std::abs(verified::ball_of(value).middle));
    }
  }
  const auto widest = std::ranges::max_element(reach) - reach.begin();
  const double largest = at(reach, widest);
  std::erase(reach, 0);
  std::ranges::sort(reach);
  if (reach.empty()) return std::nullopt;
  const double usual = reach[(reach.size() - 1) / 4];
  if (largest < kBadRatio * usual) return std::nullopt;
  return fmt::format(
      "the features are badly scaled: that of x{} reaches {:.3g}, and a quarter of them stay "
      "within {:.3g}. "
      "Steps shrink with the fourth power of the largest, so scale each feature, or leave that one "
      "out",
      widest + 1, largest, usual);
}

}  // namespace

std::vector<std::string> hints_on_data(const Problem& problem) {
  const auto is_row = [](const Operator<Rational>& op) { return op.loss && op.matrix.size() == 0; };
  std::vector<std::string> hints;
  if (!std::ranges::all_of(problem.operators, is_row)) return hints;
  if (problem.operators.front().shift == 0 && problem.dimension() > 1) {
    hints.emplace_back("a row alone is not strongly monotone, so every theorem needs --l2 above 0");
  }
  if (auto hint = scaling_hint(problem)) hints.push_back(std::move(*hint));
  return hints;
}

}  // namespace proxcheck
