#pragma once

#include <string>
#include <utility>
#include <vector>

#include "reports/plots/plot.hpp"

// What a plot shows, whatever it is drawn with.
namespace proxcheck::plots {

/// Without the points that its axes have no place for, and with its key filled in.
Plot drawable_part(Plot plot);

/// The part of an axis that is shown, in powers of ten if it is logarithmic.
class Span {
 public:
  Span(const Axis& axis, const std::vector<double>& values, double margin);

  /// From 0 to 1 across the plot.
  [[nodiscard]] double position(double value) const {
    return (scaled(value) - low_) / (high_ - low_);
  }

  /// The least and the greatest value shown.
  [[nodiscard]] std::pair<double, double> ends() const;

  /// For gnuplot. `power` is how it labels a power of ten.
  [[nodiscard]] std::string settings(char name, double most_ticks,
                                     std::string_view power = "10^{%T}") const;

 private:
  [[nodiscard]] double scaled(double value) const;

  bool logarithmic_;
  double low_;
  double high_;
};

/// Of x and of y, for a drawable plot with some point.
std::pair<Span, Span> spans_of(const Plot& plot);

}  // namespace proxcheck::plots
