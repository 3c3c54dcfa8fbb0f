#include <algorithm>
#include <array>
#include <string>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "reports/plots/frame.hpp"
#include "reports/plots/gnuplot.hpp"
#include "reports/plots/plot.hpp"
#include "reports/xml.hpp"
#include "src/error.hpp"

namespace proxcheck {
namespace {

using plots::Span;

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
  const auto [x, y] = plots::spans_of(plot);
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
      static_cast<double>(key_height) / height, key_rows, x.settings('x', 6), y.settings('y', 8),
      plot_command(plot, x));
}

/// Several plots stand in one page, so each gets ids of its own.
void prefix_ids(pugi::xml_node svg, const std::string& prefix) {
  for (const pugi::xpath_node& found : svg.select_nodes(".//@*")) {
    pugi::xml_attribute attribute = found.attribute();
    const std::string_view name = attribute.name();
    std::string value = attribute.value();
    if (name == "id") {
      value.insert(0, prefix);
    } else if (name.ends_with("href") || value.starts_with("url(#")) {
      value.insert(value.find('#') + 1, prefix);
    } else {
      continue;
    }
    xml::set(found.parent(), attribute.name(), value);
  }
}

std::string fit_for_a_page(const std::string& drawn, const Plot& plot) {
  pugi::xml_document document;
  const auto parsed = document.load_buffer(drawn.data(), drawn.size(),
                                           pugi::parse_default | pugi::parse_wnorm_attribute);
  if (parsed.status == pugi::status_out_of_memory) throw std::bad_alloc();
  pugi::xml_node svg = document.child("svg");
  if (!parsed || svg.empty()) {
    throw InputError("gnuplot did not write a whole picture for " + plot.name + ".svg");
  }
  // A browser would show gnuplot's titles as tips.
  for (const pugi::xpath_node& title : svg.select_nodes(".//title")) {
    title.parent().remove_child(title.node());
  }
  svg.prepend_move(xml::add(svg, "title", plot.title));
  xml::set(svg, "role", "img");
  for (const pugi::xpath_node& styled : svg.select_nodes(".//*[@font-family='Helvetica']")) {
    xml::set(styled.node(), "font-family", "Helvetica, Arial, sans-serif");
  }
  prefix_ids(svg, plot.name + '-');
  return xml::text_of(document, pugi::format_raw | pugi::format_no_declaration);
}

}  // namespace

std::string_view colour_of(const Look& look) { return kInks.at(look.ink % kInks.size()).colour; }

std::optional<std::string> svg_of(const Plot& plot) {
  const Plot drawable = plots::drawable_part(plot);
  if (drawable.series.empty()) return std::nullopt;
  return fit_for_a_page(run_gnuplot(script_for(drawable)), drawable);
}

}  // namespace proxcheck
