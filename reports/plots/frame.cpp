#include "reports/plots/frame.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace proxcheck::plots {
namespace {

bool has_place_on(const Axis& axis, double value) {
  constexpr double kLimit = 1e290;  // gnuplot's own arithmetic on the range must not overflow
  return std::abs(value) < kLimit && (!axis.logarithmic || value > 1 / kLimit);
}

double round_step(double least) {
  const double unit = std::pow(10, std::floor(std::log10(least)));
  for (const double multiple : {1, 2, 5}) {
    if (multiple * unit >= least) return multiple * unit;
  }
  return 10 * unit;
}

}  // namespace

Plot drawable_part(Plot plot) {
  for (Series& series : plot.series) {
    std::erase_if(series.points, [&](const Series::Point& point) {
      return !has_place_on(plot.x, point.x) || !has_place_on(plot.y, point.y) ||
             !has_place_on(plot.y, point.top);
    });
  }
  std::erase_if(plot.series, [](const Series& series) { return series.points.empty(); });
  if (!plot.key.empty()) return plot;
  for (const Series& series : plot.series) plot.key.push_back({series.label, series.look});
  return plot;
}

Span::Span(const Axis& axis, const std::vector<double>& values, double margin)
    : logarithmic_(axis.logarithmic) {
  const auto [least, most] = std::ranges::minmax(values);
  const double floor = axis.least.value_or(least);
  low_ = scaled(std::clamp(floor, least, most));
  high_ = scaled(std::clamp(axis.most.value_or(most), std::clamp(floor, least, most), most));
  const bool is_flat = high_ - low_ <= 1e-12 * std::abs(high_);
  const double pad = is_flat ? std::max(std::abs(high_) / 100, 1.0) : margin * (high_ - low_);
  low_ -= pad;
  high_ += pad;
  if (!logarithmic_ || high_ - low_ >= 2) return;
  low_ = std::floor(low_);  // so that two ticks are labelled
  high_ = std::ceil(high_);
}

std::pair<double, double> Span::ends() const {
  return logarithmic_ ? std::pair(std::pow(10, low_), std::pow(10, high_)) : std::pair(low_, high_);
}

std::string Span::settings(char name, double most_ticks, std::string_view power) const {
  if (logarithmic_) {
    return fmt::format(
        "set logscale {0}\nset {0}range [{1:e}:{2:e}]\nset {0}tics {3:e}\nunset m{0}tics\n"
        "set format {0} '{4}'\n",
        name, std::pow(10, low_), std::pow(10, high_),
        std::pow(10, std::ceil((high_ - low_) / most_ticks)), power);
  }
  return fmt::format(
      "set {0}range [{1:.17e}:{2:.17e}]\nset {0}tics {3:e}\nset format {0} '%.13g'\n", name, low_,
      high_, round_step((high_ - low_) / most_ticks));
}

double Span::scaled(double value) const { return logarithmic_ ? std::log10(value) : value; }

std::pair<Span, Span> spans_of(const Plot& plot) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (const Series& series : plot.series) {
    for (const auto& [x, y, top] : series.points) {
      xs.push_back(x);
      ys.insert(ys.end(), {y, top});
    }
  }
  return {Span(plot.x, xs, 0.02), Span(plot.y, ys, 0.04)};
}

}  // namespace proxcheck::plots
