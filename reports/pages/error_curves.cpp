#include "reports/pages/error_curves.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace proxcheck {

ErrorCurves::ErrorCurves(Plot empty, const char* along, double band_quantile,
                         std::string bound_label)
    : plot_(std::move(empty)),
      along_(along),
      band_label_(fmt::format("middle {:g}% of paths", 100 - 200 * band_quantile)),
      bound_label_(std::move(bound_label)) {}

void ErrorCurves::add(const std::string& label, const Json& points, std::size_t ink) {
  const bool has_expectation = !points.front()["expected"].is_null();
  Series band{label + ": " + band_label_, {Stroke::band, ink}};
  Series bound{label + ": " + bound_label_, {Stroke::dashed, ink}};
  Series centre{label + (has_expectation ? ": exact expectation" : ": sampled median"),
                {has_expectation ? Stroke::solid : Stroke::dotted, ink}};
  for (const Json& point : points) {
    const double x = plotted(point[along_]);
    band.points.push_back({x, plotted(point["low"]), plotted(point["high"])});
    bound.points.push_back({x, plotted(point["bound"])});
    centre.points.push_back({x, plotted(point[has_expectation ? "expected" : "median"])});
  }
  plot_.key.push_back({label, centre.look});
  plot_.series.insert(plot_.series.begin(), band);
  if (!std::isnan(bound.points.front().y)) plot_.series.push_back(bound);
  plot_.series.push_back(centre);
}

Plot ErrorCurves::finish() && {
  for (const KeyEntry& entry :
       {KeyEntry{"exact expectation", {Stroke::solid}},
        KeyEntry{"sampled median", {Stroke::dotted}}, KeyEntry{band_label_, {Stroke::band}},
        KeyEntry{bound_label_, {Stroke::dashed}}}) {
    const auto uses_it = [&](const Series& s) { return s.look.stroke == entry.look.stroke; };
    if (std::ranges::any_of(plot_.series, uses_it)) plot_.key.push_back(entry);
  }
  return std::move(plot_);
}

}  // namespace proxcheck
