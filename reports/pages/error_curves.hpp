#pragma once

#include <string>

#include "reports/pages/page.hpp"

namespace proxcheck {

/// Draws curves of the squared error. A colour and marker stand for a curve, and a stroke for the
/// kind of evidence.
class ErrorCurves {
 public:
  /// `along` is the field of a point that gives its x: "k" or "calls".
  ErrorCurves(Plot empty, const char* along, double band_quantile, std::string bound_label);

  void add(const std::string& label, const Json& points, std::size_t ink);

  /// With a key to the strokes that were used.
  Plot finish() &&;

 private:
  Plot plot_;
  const char* along_;
  std::string band_label_;
  std::string bound_label_;
};

}  // namespace proxcheck
