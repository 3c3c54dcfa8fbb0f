#include "reports/pages/page.hpp"

#include <cmath>
#include <limits>

#include "reports/plots/frame.hpp"
#include "src/multiprecision/number_text.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck {
namespace {

constexpr double kNotPlotted = std::numeric_limits<double>::quiet_NaN();

}  // namespace

Json Page::figure(const Plot& plot) {
  Plot drawable = plots::drawable_part(plot);
  if (drawable.series.empty()) return nullptr;
  plots.push_back(std::move(drawable));
  files[plot.name + ".csv"] = csv_of(plot);
  const std::optional<std::string> svg = draws ? svg_of(plot) : std::nullopt;
  if (!svg) return {{"file", plot.name}, {"title", plot.title}, {"undrawn", true}};
  files[plot.name + ".svg"] = *svg + '\n';
  return {{"file", plot.name}, {"title", plot.title}, {"svg", *svg}, {"sketch", sketch_of(plot)}};
}

void arrange_witness(Json& holder) {
  constexpr std::size_t kLongestWitness = 4000;
  if (!holder.contains("witness")) return;
  const std::string text = holder["witness"].dump(-1, ' ', false, Json::error_handler_t::replace);
  holder["witness"] = true;
  holder["witness_text"] = text.size() <= kLongestWitness ? text : "";
}

double plotted(const std::optional<Enclosure>& value) {
  if (!value || (value->upper - value->lower) * 100 > abs(value->upper)) return kNotPlotted;
  return round_to<double>(value->midpoint());
}

double plotted(const Json& value) {
  if (value.is_number()) return value.get<double>();
  const auto read = [](const Json& text) { return parse_number(text.get<std::string>()); };
  try {
    if (value.is_string()) return round_to<double>(read(value));
    if (value.is_object()) return plotted(Enclosure{read(value["lower"]), read(value["upper"])});
  } catch (const InputError&) {
    // Its exponent is far beyond a double's.
  }
  return kNotPlotted;
}

Json thinned(const Json& list, std::size_t most) {
  const std::size_t stride = list.size() < 2 ? 1 : (list.size() + most - 2) / most;
  Json kept = Json::array();
  for (std::size_t i = 0; i < list.size(); ++i) {
    if (i % stride == 0 || i + 1 == list.size()) kept.push_back(list[i]);
  }
  return kept;
}

}  // namespace proxcheck
