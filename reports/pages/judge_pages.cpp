#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "reports/pages/page.hpp"

namespace proxcheck {
namespace {

Plot step_error_plot(const Json& steps) {
  Series allowance{"allowance", {Stroke::dashed, 0}};
  Series within{"error within it", {Stroke::dots, 1}};
  Series beyond{"error beyond it", {Stroke::crosses, 2}};
  for (const Json& step : steps["series"]) {
    const double k = plotted(step["k"]);
    const double error = plotted(step["error"]);
    allowance.points.push_back({k, plotted(step["allowance"])});
    (error <= allowance.points.back().y ? within : beyond).points.push_back({k, error});
  }
  Plot plot{"steps", "Each step’s error and its allowance", {"step k"}, {"distance", true}};
  plot.series = {allowance, within, beyond};
  std::erase_if(plot.series, [](const Series& series) { return series.points.empty(); });
  return plot;
}

/// A row for each coordinate, with every digit, since the two may differ only in the last ones.
void arrange_comparison(Json& bad) {
  constexpr std::size_t kMostRows = 50;
  const auto in_full = [](const Json& x) { return x.is_null() ? "not finite" : x.dump(); };
  Json rows = Json::array();
  for (std::size_t j = 0; j < std::min(bad["found"].size(), kMostRows); ++j) {
    rows.push_back({{"number", j + 1},
                    {"wanted", bad["expected"].empty() ? "-" : in_full(bad["expected"][j])},
                    {"logged", in_full(bad["found"][j])}});
  }
  for (Json& input : bad["inputs"]) {
    std::vector<std::string> shown;
    for (std::size_t j = 0; j < rows.size(); ++j) shown.push_back(in_full(input["value"][j]));
    input["shown"] = fmt::format("{}", fmt::join(shown, ", "));
  }
  bad["is_cut"] = rows.size() < bad["found"].size();
  bad["coordinates"] = std::move(rows);
}

void arrange_diagnosis(Json& data) {
  for (Json& entry : data["diagnosis"]) {
    if (!entry.contains("accept_with")) continue;
    const auto words = entry["accept_with"].get<std::vector<std::string>>();
    entry["flags"] = fmt::format("{}", fmt::join(words, " "));
  }
}

}  // namespace

void arrange_check(Page& page) {
  Json& data = page.data;
  Json& steps = data["steps"];
  Json figure = page.figure(step_error_plot(steps));
  steps["is_thinned"] = steps["series"].size() < steps["checked"];
  steps["series"].clear();
  if (steps.contains("first_bad")) arrange_comparison(steps["first_bad"]);
  for (Json& test : data["sampling"]["tests"]) {
    test["evidence"] = fmt::format("{:.1f}", plotted(test["log10_evidence"]));
  }
  data["threshold"] = fmt::format("{:.1f}", plotted(data["sampling"]["log10_threshold"]));
  data["figure"] = std::move(figure);
  arrange_diagnosis(data);
}

void arrange_conform(Page& page) {
  constexpr std::size_t kMostListed = 40;
  Json& data = page.data;
  Json missed = Json::array();
  for (const Json& outcome : data["cases"]) {
    const bool is_miss = outcome["verdict"] == "violated" || (outcome["verdict"] == "undecided" &&
                                                              data["program"]["failure"].is_null());
    if (is_miss && missed.size() < kMostListed) missed.push_back(outcome);
  }
  data.erase("cases");
  data["missed"] = std::move(missed);
  data["kinds"] = std::exchange(data["summary"], nullptr);
  const auto lines = data["program"]["stderr"].get<std::vector<std::string>>();
  data["last_errors"] = fmt::format("{}", fmt::join(lines, "\n"));
  arrange_diagnosis(data);
}

}  // namespace proxcheck
