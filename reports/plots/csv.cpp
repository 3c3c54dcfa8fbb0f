#include <fmt/format.h>

#include "reports/plots/plot.hpp"
#include "src/message_text.hpp"

namespace proxcheck {
namespace {

/// A spreadsheet runs a cell that starts like a formula, even a quoted one.
std::string csv_cell(std::string_view text) {
  std::string cell = text.find_first_of("=+-@") == 0 ? "\"'" : "\"";
  for (const char c : printable_lines(text)) cell += c == '"' ? "\"\"" : std::string(1, c);
  return cell + '"';
}

}  // namespace

std::string csv_of(const Plot& plot) {
  std::string csv =
      fmt::format("series,{},{},top of band\n", csv_cell(plot.x.label), csv_cell(plot.y.label));
  for (const auto& [label, look, points] : plot.series) {
    const std::string name = csv_cell(label);
    for (const auto& [x, y, top] : points) {
      csv += fmt::format("{},{:.12g},{:.12g},{}\n", name, x, y,
                         look.stroke == Stroke::band ? fmt::format("{:.12g}", top) : "");
    }
  }
  return csv;
}

}  // namespace proxcheck
