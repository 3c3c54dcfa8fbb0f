#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace proxcheck {

enum class Stroke { solid, dashed, dotted, band, dots, crosses };

/// How a series is drawn. Each ink has a marker of its own, so colour is never the only cue.
struct Look {
  Stroke stroke = Stroke::solid;
  std::size_t ink = 0;  ///< 0 is grey, and has no marker
};

/// As #rrggbb.
std::string_view colour_of(const Look& look);

struct Series {
  struct Point {
    double x = 0;
    double y = 0;
    double top = y;  ///< of a band
  };

  std::string label;
  Look look;
  std::vector<Point> points{};
};

struct Axis {
  std::string label;
  bool logarithmic = false;
  std::optional<double> least{};  ///< data beyond these two are cut off
  std::optional<double> most{};
};

struct KeyEntry {
  std::string label;
  Look look;
};

struct Plot {
  std::string name;  ///< of its files: letters, digits and hyphens
  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series{};
  std::vector<KeyEntry> key{};  ///< if empty, the key lists the series
};

/// One row for each point, whether or not it can be drawn.
std::string csv_of(const Plot& plot);

/// One line of SVG that can also stand inside a page beside others. It is empty if no point can be
/// drawn: a logarithmic axis has no place for 0. Without gnuplot it is an InputError.
std::optional<std::string> svg_of(const Plot& plot);

/// The same in characters, for a page that can show no picture.
std::string sketch_of(const Plot& plot);

}  // namespace proxcheck
