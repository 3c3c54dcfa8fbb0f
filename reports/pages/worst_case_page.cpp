#include <fmt/format.h>

#include "reports/pages/page.hpp"
#include "src/multiprecision/number_text.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck {
namespace {

/// Factors near 1 differ only in their distance from it. One of 1 or more has no place on the plot.
Plot sweep_plot(const Json& sweep, std::size_t number) {
  Plot plot{fmt::format("sweep-{}", number),
            sweep["title"],
            {sweep["name"], true},
            {"1 − factor (higher is faster)", true},
            {{"proven", {Stroke::solid, 1}},
             {"published", {Stroke::dashed, 2}},
             {"the witness’s rate", {Stroke::crosses, 7}}}};
  for (const Json& point : sweep["points"]) {
    const auto add = [&](std::size_t series, const char* path) {
      const Json::json_pointer place(path);
      if (!point.contains(place) || !point[place].is_string()) return;
      const Rational factor = parse_number(point[place].get<std::string>());
      plot.series[series].points.push_back({plotted(point["value"]), round_to<double>(1 - factor)});
    };
    add(0, "/rate/upper");
    add(1, "/published/factor/upper");
    add(2, "/rate/lower");
    if (point.contains("published")) plot.series[1].label = point["published"]["theorem"];
  }
  return plot;
}

}  // namespace

void arrange_worst_case(Page& page) {
  Json& data = page.data;
  if (data.contains("witness") && data["witness"].is_null()) data.erase("witness");
  arrange_witness(data);
  if (!data.contains("sweeps")) return;
  std::size_t number = 0;
  for (Json& sweep : data["sweeps"]) {
    sweep["figure"] = page.figure(sweep_plot(sweep, ++number));
    for (Json& point : sweep["points"]) {
      Json row = point["shown"];
      row["value"] = point["value"];
      row["outcome"] = point["verdict"];
      point = std::move(row);
    }
  }
}

}  // namespace proxcheck
