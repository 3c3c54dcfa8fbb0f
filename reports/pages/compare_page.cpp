#include <algorithm>

#include <fmt/format.h>

#include "reports/pages/error_curves.hpp"

namespace proxcheck {
namespace {

/// All the methods at one choice of step. A method keeps its ink from plot to plot.
Plot comparison_plot(const Json& result, const std::string& step, const std::string& title,
                     bool by_calls) {
  const double start = result["start_error"];
  const Axis x{by_calls ? "operator calls" : "steps", true};
  const Axis y{"squared error ‖x − x*‖²", true, start * result["accuracy"].get<double>() / 100,
               start * 1e3};
  ErrorCurves plot({fmt::format("{}-{}", step, by_calls ? "calls" : "steps"), title, x, y},
                   by_calls ? "calls" : "k", result["band_quantile"], "bound");
  std::size_t ink = 0;
  std::string method;
  for (const Json& curve : result["curves"]) {
    if (curve["method"] != method) ++ink;
    method = curve["method"];
    if (curve["step"] != step || curve["points"].empty()) continue;
    plot.add(fmt::format("{}, γ = {:.3g}", method, plotted(curve["gamma"])), curve["points"], ink);
  }
  return std::move(plot).finish();
}

}  // namespace

void arrange_compare(Page& page) {
  Json& data = page.data;
  Json figures = Json::array();
  for (const auto& [step, title] : {std::pair{"stated", "At the stated step"},
                                    {"paper", "At the theorem’s best step"},
                                    {"proven", "At the best proven step"},
                                    {"tuned", "At a tuned step"}}) {
    for (const bool by_calls : {false, true}) {
      const Json figure = page.figure(comparison_plot(data, step, title, by_calls));
      if (!figure.is_null()) figures.push_back(figure);
    }
  }
  for (Json& curve : data["curves"]) {
    curve.erase("points");
    if (!curve["gamma"].is_null()) curve["gamma"] = fmt::format("{:.4g}", plotted(curve["gamma"]));
    if (!curve["final_error"].is_null())
      curve["final_error"] = fmt::format("{:.2g}", plotted(curve["final_error"]));
  }
  data["figures"] = std::move(figures);
}

}  // namespace proxcheck
