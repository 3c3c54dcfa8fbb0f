#include "reports/pages/theorem_plots.hpp"

#include <algorithm>

#include "src/multiprecision/rounding.hpp"

namespace proxcheck {

Plot error_plot(const std::string& name, const Json& steps) {
  Series bound{"bound", {Stroke::dashed, 0}};
  Series lyapunov{"E V, exact", {Stroke::solid, 2}};
  Series distance{"E ‖x − x*‖², exact", {Stroke::solid, 1}};
  bool has_memory = false;
  bool has_positive = false;
  for (const Json& step : steps) {
    const double k = plotted(step["k"]);
    bound.points.push_back({k, plotted(step["bound"])});
    lyapunov.points.push_back({k, plotted(step["lyapunov"])});
    distance.points.push_back({k, plotted(step["distance2"])});
    has_memory = has_memory || step["lyapunov"] != step["distance2"];
    has_positive = has_positive || distance.points.back().y > 0 || lyapunov.points.back().y > 0;
  }
  Plot plot{name, "Expected error and its bound", {"step k"}, {"squared error", has_positive}};
  plot.series = {distance, bound};
  if (has_memory) plot.series.insert(plot.series.begin() + 1, lyapunov);
  return plot;
}

Plot factor_plot(const Illustration& illustration) {
  Series factor{"the theorem’s factor", {Stroke::dashed, 0}};
  Series sharp{"sharp factor", {Stroke::solid, 2}};
  Series rate{"true mean-square rate", {Stroke::solid, 1}};
  double least = 1;
  for (const FactorAtStep& at : illustration.factors) {
    const auto gamma = round_to<double>(at.gamma);
    factor.points.push_back({gamma, round_to<double>(at.factor)});
    if (at.sharp_factor) sharp.points.push_back({gamma, plotted(at.sharp_factor)});
    if (at.mean_square_rate) rate.points.push_back({gamma, plotted(at.mean_square_rate)});
    least = std::min({least, factor.points.back().y, plotted(at.mean_square_rate)});
  }
  // A factor far above 1 would flatten the part that matters.
  const Axis y{.label = "factor for one step", .most = 1 + (1 - least) / 2};
  return {illustration.theorem + "-factor",
          illustration.used.method + ": factor and step size",
          {"step size γ", true},
          y,
          {rate, sharp, factor}};
}

Plot drift_plot(const Illustration& illustration) {
  Series drift{"one sampled path, the same draws in both", {Stroke::dots, 1}};
  for (const double distance : illustration.drift) {
    drift.points.push_back({static_cast<double>(drift.points.size()), distance});
  }
  const bool drifts = std::ranges::any_of(illustration.drift, [](double x) { return x > 0; });
  return {illustration.theorem + "-drift",
          "Drift of double from 50 digits",
          {"step k"},
          {"distance between the iterates", drifts},
          {drift}};
}

}  // namespace proxcheck
