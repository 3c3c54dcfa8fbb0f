#include "reports/judge_findings.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace proxcheck {
namespace {

constexpr std::size_t kShownCoordinates = 6;

/// Where a stretch of coordinates starts that holds the one furthest off.
std::size_t first_shown(const BadStep& step) {
  if (step.found.size() <= kShownCoordinates) return 0;
  const auto miss = [&step](std::size_t j) {
    const double gap = step.found[j] - (step.expected.empty() ? step.found[j] : step.expected[j]);
    return std::isfinite(gap) ? std::abs(gap) : HUGE_VAL;
  };
  std::size_t worst = 0;
  for (std::size_t j = 1; j < step.found.size(); ++j) worst = miss(j) > miss(worst) ? j : worst;
  return std::min(worst, step.found.size() - kShownCoordinates);
}

std::string coordinates_text(std::span<const double> x, std::size_t first) {
  const std::span<const double> shown = x.subspan(first, std::min(x.size(), kShownCoordinates));
  std::string text = fmt::format("{}", fmt::join(shown, "  "));
  if (shown.size() == x.size()) return text;
  return fmt::format("{}  (x{} to x{} of {})", text, first + 1, first + shown.size(), x.size());
}

}  // namespace

Json diagnosis_json(const Diagnosis& diagnosis) {
  Json json{{"id", diagnosis.id}, {"message", diagnosis.message}};
  if (!diagnosis.accept_with.empty()) json["accept_with"] = diagnosis.accept_with;
  return json;
}

std::string acceptance_text(const Diagnosis& diagnosis) {
  if (diagnosis.accept_with.empty()) return "";
  return fmt::format("    accept it with: {}\n", fmt::join(diagnosis.accept_with, " "));
}

std::string comparison_text(const BadStep& step) {
  if (step.found.empty()) return "";
  const std::size_t first = first_shown(step);
  std::string found = "\n    found     " + coordinates_text(step.found, first);
  if (step.expected.empty()) return found;
  return fmt::format("\n    expected  {}{}\n    error {:.2g}, allowed {:.2g}",
                     coordinates_text(step.expected, first), found, step.error, step.allowance);
}

std::string inputs_text(const BadStep& step) {
  std::string text = step.inputs.empty() ? "" : "    that step should have used\n";
  for (const auto& [name, value] : step.inputs) {
    text += fmt::format("      {:<12}{}\n", name, coordinates_text(value, first_shown(step)));
  }
  return text;
}

std::string format_text(const TraceFormat& format) {
  return fmt::format("Judged as {}{}, {}.\n", name_of(format.precision),
                     format.precision_inferred ? " (inferred; see --precision)" : "",
                     format.digits ? fmt::format("printed to {} digits", *format.digits)
                                   : "with nothing lost in printing");
}

}  // namespace proxcheck
