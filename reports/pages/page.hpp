#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "queries/illustrations.hpp"
#include "reports/folder.hpp"
#include "reports/json.hpp"
#include "reports/plots/plot.hpp"

namespace proxcheck {

/// A report in the making: a JSON result, rearranged for its template, and the files of its plots.
struct Page {
  Json data;
  std::vector<Illustration> illustrations{};
  FileSet files{};
  bool draws = true;  ///< whether gnuplot makes pictures
  std::vector<Plot> plots{};

  /// Adds the plot and its files. Returns what figure.md shows, or null if there is nothing to
  /// draw.
  Json figure(const Plot& plot);
};

// Each of these arranges the result for the template of its name.
void arrange_verify(Page& page);
void arrange_analyze(Page& page);
void arrange_expect(Page& page);
void arrange_certify(Page& page);
void arrange_worst_case(Page& page);
void arrange_check(Page& page);
void arrange_conform(Page& page);
void arrange_compare(Page& page);
void arrange_reproduce(Page& page);

/// Moves an object's `witness` into `witness_text`, unless it is too long to read.
void arrange_witness(Json& holder);

/// Where to plot a number, a fraction or a quantity of a JSON result. NaN for null, and for an
/// enclosure too wide to be drawn as a point.
double plotted(const Json& value);
double plotted(const std::optional<Enclosure>& value);

/// At most about `most` items, evenly spaced, with the first and the last.
Json thinned(const Json& list, std::size_t most);

}  // namespace proxcheck
