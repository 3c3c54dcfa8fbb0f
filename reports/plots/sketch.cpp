#include <fmt/format.h>
#include <fmt/ranges.h>

#include "reports/plots/frame.hpp"
#include "reports/plots/gnuplot.hpp"
#include "reports/plots/plot.hpp"

namespace proxcheck {

std::string sketch_of(const Plot& plot) {
  constexpr std::string_view kMarks = "*o#x@%=v^sz~";
  const Plot drawable = plots::drawable_part(plot);
  if (drawable.series.empty()) return "";
  std::vector<std::string> parts;
  std::string data;
  std::string key;
  for (const Series& series : drawable.series) {
    const char mark = kMarks[parts.size() % kMarks.size()];
    parts.push_back(fmt::format("'-' with points pt '{}'", mark));
    for (const auto& [x, y, top] : series.points)
      data += fmt::format("{0} {1}\n{0} {2}\n", x, y, top);
    data += "e\n";
    key += fmt::format("\n  {} {}", mark, series.label);
  }
  const auto [x, y] = plots::spans_of(drawable);
  std::string picture = run_gnuplot(fmt::format(
      "set terminal dumb nofeed size 78,22 noenhanced\nunset key\nset border 3\n"
      "set tics nomirror scale 0\n{}{}plot {}\n{}",
      x.settings('x', 5, "1e%T"), y.settings('y', 6, "1e%T"), fmt::join(parts, ", "), data));
  std::erase(picture, '\f');
  return fmt::format("{}\n{}\n  across: {}; up: {}{}", plot.title, picture, plot.x.label,
                     plot.y.label, key);
}

}  // namespace proxcheck
