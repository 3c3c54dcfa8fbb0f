#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "reports/junit.hpp"
#include "reports/plots/gnuplot.hpp"
#include "reports/plots/plot.hpp"
#include "src/error.hpp"

namespace proxcheck {
namespace {

// Narrow enough to be read at its full width on a phone.
constexpr std::size_t kPlotWidth = 440;
constexpr std::size_t kHeightWithoutKey = 310;
constexpr std::size_t kKeyRowHeight = 19;

struct Ink {
  std::string_view colour;
  int marker;
};

/// Grey, then Okabe and Ito's colours for readers with any kind of colour blindness.
constexpr std::array<Ink, 8> kInks{{{"#444444", 0},
                                    {"#0072b2", 7},
                                    {"#d55e00", 4},
                                    {"#009e73", 9},
                                    {"#cc79a7", 12},
                                    {"#e69f00", 11},
                                    {"#56b4e9", 5},
                                    {"#000000", 2}}};

bool has_place_on(const Axis& axis, double value) {
  constexpr double kLimit = 1e290;  // gnuplot's own arithmetic on the range must not overflow
  return std::abs(value) < kLimit && (!axis.logarithmic || value > 1 / kLimit);
}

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

/// The part of an axis that is shown, in powers of ten if it is logarithmic.
class Span {
 public:
  Span(const Axis& axis, const std::vector<double>& values, double margin)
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

  /// From 0 to 1 across the plot.
  [[nodiscard]] double position(double value) const {
    return (scaled(value) - low_) / (high_ - low_);
  }

  [[nodiscard]] std::string settings(char name, double most_ticks) const {
    if (logarithmic_) {
      return fmt::format(
          "set logscale {0}\nset {0}range [{1:e}:{2:e}]\nset {0}tics {3:e}\nunset m{0}tics\n"
          "set format {0} '10^{{%T}}'\n",
          name, std::pow(10, low_), std::pow(10, high_),
          std::pow(10, std::ceil((high_ - low_) / most_ticks)));
    }
    return fmt::format(
        "set {0}range [{1:.17e}:{2:.17e}]\nset {0}tics {3:e}\nset format {0} '%.13g'\n", name, low_,
        high_, round_step((high_ - low_) / most_ticks));
  }

 private:
  static double round_step(double least) {
    const double unit = std::pow(10, std::floor(std::log10(least)));
    for (const double multiple : {1, 2, 5}) {
      if (multiple * unit >= least) return multiple * unit;
    }
    return 10 * unit;
  }

  [[nodiscard]] double scaled(double value) const {
    return logarithmic_ ? std::log10(value) : value;
  }

  bool logarithmic_;
  double low_;
  double high_;
};

std::string style_of(const Look& look, bool with_markers) {
  const auto& [colour, marker] = kInks.at(look.ink % kInks.size());
  switch (look.stroke) {
    case Stroke::band:
      return fmt::format("filledcurves fc '{}' fs transparent solid 0.2 noborder", colour);
    case Stroke::dots:
      return fmt::format("points lc '{}' pt {} ps 0.5", colour, marker);
    case Stroke::crosses:
      return fmt::format("points lc '{}' pt 2 ps 1.5 lw 2.5", colour);
    default:
      return fmt::format("{} lc '{}' lw 1.7 dt {} {}", with_markers ? "linespoints" : "lines",
                         colour,
                         look.stroke == Stroke::solid    ? "solid"
                         : look.stroke == Stroke::dashed ? "(7,5)"
                                                         : "(2,3)",
                         with_markers ? fmt::format("pt {} ps 0.8", marker) : "");
  }
}

bool has_markers(const Look& look) { return look.stroke == Stroke::solid && look.ink != 0; }

/// A few points across the plot, at other places for each ink, so that coinciding curves show.
std::vector<Series::Point> marker_places(const Series& series, const Span& x) {
  constexpr double kSpacing = 0.2;
  std::vector<Series::Point> places;
  double next = kSpacing * static_cast<double>((3 * series.look.ink) % 7) / 7;
  for (const Series::Point& point : series.points) {
    if (x.position(point.x) < next) continue;
    places.push_back(point);
    while (next <= x.position(point.x)) next += kSpacing;
  }
  if (places.empty()) places.push_back(series.points.back());
  return places;
}

std::string plot_command(const Plot& plot, const Span& x) {
  std::vector<std::string> parts;
  std::string data;
  const auto add = [&](const std::vector<Series::Point>& points, const std::string& how) {
    parts.push_back(fmt::format("'-' {} notitle", how));
    for (const auto& [at, y, top] : points) data += fmt::format("{} {} {}\n", at, y, top);
    data += "e\n";
  };
  for (const Series& series : plot.series) {
    add(series.points,
        fmt::format("using {} with {}", series.look.stroke == Stroke::band ? "1:2:3" : "1:2",
                    style_of(series.look, false)));
    if (!has_markers(series.look)) continue;
    const auto& [colour, marker] = kInks.at(series.look.ink % kInks.size());
    add(marker_places(series, x),
        fmt::format("using 1:2 with points lc '{}' pt {} ps 0.8 lw 1.7", colour, marker));
  }
  for (const auto& [label, look] : plot.key) {
    parts.push_back(fmt::format("keyentry with {} title {} noenhanced",
                                style_of(look, has_markers(look)), gnuplot_string(label)));
  }
  return fmt::format("plot {}\n{}", fmt::join(parts, ", "), data);
}

std::string script_for(const Plot& plot) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (const Series& series : plot.series) {
    for (const auto& [x, y, top] : series.points) {
      xs.push_back(x);
      ys.insert(ys.end(), {y, top});
    }
  }
  const Span x(plot.x, xs, 0.02);
  const std::size_t key_rows = plot.key.size() <= 4 ? plot.key.size() : (plot.key.size() + 1) / 2;
  const std::size_t key_height = key_rows * kKeyRowHeight + 8;
  const auto height = static_cast<double>(kHeightWithoutKey + key_height);
  return fmt::format(
      "set encoding utf8\n"
      "set terminal svg size {},{} dynamic font 'Helvetica,13' background 'white'\n"
      "set title {} noenhanced offset 0,-0.5\n"
      "set xlabel {} noenhanced offset 0,0.4\nset ylabel {} noenhanced offset 0.7,0\n"
      "set border 3 lc '#444444'\nset tics nomirror out scale 0.5\nset grid lt 1 lc '#e8e8e8'\n"
      "set bmargin at screen {}\nset rmargin 3\n"
      "set key at screen 0.03,{} left top vertical maxrows {} Left reverse samplen 2 width "
      "-3\n{}{}{}",
      kPlotWidth, height, gnuplot_string(plot.title), gnuplot_string(plot.x.label),
      gnuplot_string(plot.y.label), static_cast<double>(key_height + 52) / height,
      static_cast<double>(key_height) / height, key_rows, x.settings('x', 6),
      Span(plot.y, ys, 0.04).settings('y', 8), plot_command(plot, x));
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != std::string::npos;
       at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

/// Drops the prologue and gnuplot's titles, which a browser would show as tips, and makes the ids
/// unique to the plot.
std::string fit_for_a_page(std::string svg, const Plot& plot) {
  if (svg.find("<svg") == std::string::npos || svg.find("</svg>") == std::string::npos) {
    throw InputError("gnuplot did not write a whole picture for " + plot.name + ".svg");
  }
  svg.erase(0, svg.find("<svg"));
  constexpr std::string_view kTitleEnd = "</title>";
  for (std::size_t at = 0; (at = svg.find("<title>", at)) != std::string::npos;) {
    svg.erase(at, svg.find(kTitleEnd, at) + kTitleEnd.size() - at);
  }
  for (const char* const mark : {" id=\"", " id='", "href='#", "url(#"}) {
    svg = replaced(std::move(svg), mark, mark + plot.name + '-');
  }
  svg = replaced(std::move(svg), "\"Helvetica\"", "\"Helvetica, Arial, sans-serif\"");
  svg = replaced(replaced(std::move(svg), "\t", ""), "\n", " ");
  svg.insert(svg.find('>') + 1, "<title>" + markup_escaped(plot.title) + "</title>");
  return replaced(std::move(svg), "<svg ", "<svg role=\"img\" ");
}

}  // namespace

std::optional<std::string> svg_of(const Plot& plot) {
  const Plot drawable = drawable_part(plot);
  if (drawable.series.empty()) return std::nullopt;
  return fit_for_a_page(run_gnuplot(script_for(drawable)), drawable);
}

}  // namespace proxcheck
