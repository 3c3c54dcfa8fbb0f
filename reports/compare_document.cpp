#include "reports/compare_document.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "reports/text.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck {
namespace {

std::string choice_name(StepChoice choice) {
  constexpr std::array kNames{"stated", "paper", "proven", "tuned"};
  return kNames.at(static_cast<std::size_t>(choice));
}

Json compared_json(const ComparedCurve& curve) {
  const bool was_run = !curve.points.empty();
  const Json bound{{"source", curve.bound_source}, {"factor", quantity_json(curve.factor)}};
  return {{"method", curve.method},
          {"step", choice_name(curve.choice)},
          {"gamma", exact_json(curve.gamma)},
          {"p", exact_json(curve.p)},
          {"evidence", was_run ? Json(curve.is_exact ? "exact" : "sampled") : Json()},
          {"bound", curve.has_bound() ? bound : Json()},
          {"to_accuracy", effort_json(curve.effort)},
          {"final_error", was_run ? Json(curve.error_at(curve.points.back())) : Json()},
          {"note", curve.note},
          {"points", curve_points_json(curve.points)}};
}

std::vector<std::string> compared_row(const ComparedCurve& curve) {
  const CurvePoint& last = curve.points.back();
  const Effort effort = curve.effort.value_or(Effort{last.k, last.calls});
  const char* const more = curve.effort ? "" : "> ";
  return {curve.method,
          choice_name(curve.choice),
          decimal_text(*curve.gamma, 4),
          curve.is_exact ? "exact" : "sampled",
          fmt::format("{}{}", more, effort.iterations),
          fmt::format("{}{:.0f}", more, effort.calls),
          fmt::format("{:.2g}", curve.error_at(last)),
          curve.has_bound() ? curve.bound_source : "-"};
}

std::string comparison_summary(const MethodComparison& result) {
  const auto rank = [](const ComparedCurve& curve) {
    if (curve.effort) return std::pair(0, curve.effort->calls);
    return curve.points.empty() ? std::pair(2, 0.0)
                                : std::pair(1, curve.error_at(curve.points.back()));
  };
  const ComparedCurve& best = *std::ranges::min_element(result.curves, {}, rank);
  if (best.points.empty()) return "no method could be run";
  return fmt::format("nothing is judged; {} at gamma = {} {}", best.method,
                     decimal_text(*best.gamma, 4),
                     best.effort ? "took the fewest calls" : "came nearest; give more --steps");
}

}  // namespace

Json effort_json(const std::optional<Effort>& effort) {
  if (!effort) return nullptr;
  return {{"iterations", effort->iterations}, {"operator_calls", std::llround(effort->calls)}};
}

Json curve_points_json(const std::vector<CurvePoint>& points) {
  Json list = Json::array();
  for (const CurvePoint& point : points) {
    list.push_back({{"k", point.k},
                    {"calls", point.calls},
                    {"expected", point.expected ? Json(*point.expected) : Json()},
                    {"low", point.low},
                    {"median", point.median},
                    {"high", point.high},
                    {"bound", point.bound}});
  }
  return list;
}

Document document_of(const MethodComparison& result) {
  std::vector<std::vector<std::string>> rows{
      {"method", "step", "gamma", "curve", "steps", "calls", "last error", "bound"}};
  std::string notes;
  std::string last_note;
  Json curves = Json::array();
  for (const ComparedCurve& curve : result.curves) {
    curves.push_back(compared_json(curve));
    if (!curve.points.empty()) {
      rows.push_back(compared_row(curve));
      last_note.clear();
      const CurvePoint& last = curve.points.back();
      if (last.expected > result.start_error && last.median < result.start_error) {
        notes += fmt::format(
            "{} at its {} step: the median path nears x*, but rare paths make the expectation "
            "grow\n",
            curve.method, choice_name(curve.choice));
      }
    } else if (std::exchange(last_note, curve.note) != curve.note) {
      notes += fmt::format("{} has no {} curve: {}\n", curve.method, choice_name(curve.choice),
                           curve.note);
    }
  }
  const Verdict verdict = rows.size() > 1 ? Verdict::holds : Verdict::not_applicable;
  const std::string text = fmt::format(
      "n = {}, dimension {}. From {}, the squared error is {:.6g}.\n"
      "Steps and operator calls until it is {:g} times that:\n\n{}\n"
      "An exact curve is the expectation over all draws, proven to six digits.\n"
      "A sampled one is the median of {} paths in double (seed {}), and proves nothing.\n{}\n{}",
      result.n, result.dimension, result.start, result.start_error, result.accuracy,
      table_text(rows), result.paths, result.seed, notes,
      verdict_line(verdict, comparison_summary(result)));
  return {verdict,
          {{"verdict", name_of(verdict)},
           {"n", result.n},
           {"dimension", result.dimension},
           {"seed", result.seed},
           {"paths", result.paths},
           {"accuracy", result.accuracy},
           {"start", result.start},
           {"start_error", result.start_error},
           {"band_quantile", kBandQuantile},
           {"curves", std::move(curves)}},
          text};
}

}  // namespace proxcheck
