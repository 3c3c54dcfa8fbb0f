#include <algorithm>

#include <fmt/format.h>

#include "reports/pages/error_curves.hpp"

namespace proxcheck {
namespace {

/// Draws one reading.
class ReadingPlotter {
 public:
  ReadingPlotter(const Json& result, const Json& reading)
      : curves_(reading["curves"]),
        name_(reading["name"].get<std::string>()),
        least_error_(result["target_error"].get<double>() / 100),
        band_quantile_(result["band_quantile"].get<double>()) {}

  [[nodiscard]] Plot first_figure(const Json& sppm, std::size_t panel) const {
    constexpr std::size_t kSppmInk = 7;
    ErrorCurves drawn =
        empty_plot(fmt::format("figure1-{}-{}", name_, panel),
                   "Figure 1: " + sppm["label"].get<std::string>(), {"iterations"}, "k");
    drawn.add(sppm["label"], sppm["points"], kSppmInk);
    double slowest = 0;
    for (std::size_t c = 0; c < curves_.size(); ++c) {
      const Json& curve = curves_[c];
      if (curve["method"] != "sppm-oc" && curve["p"] != "0.05" && curve["p"] != "1/20") continue;
      drawn.add(curve["label"], curve["points"], c + 1);
      slowest = std::max(slowest, last_step_worth_showing(curve));
    }
    Plot plot = std::move(drawn).finish();
    plot.x.most = slowest;
    return plot;
  }

  [[nodiscard]] Plot second_figure(bool by_calls) const {
    const Axis x{.label = by_calls ? "operator calls" : "iterations",
                 .logarithmic = true,
                 .least = by_calls ? 200 : 10};
    ErrorCurves drawn =
        empty_plot(fmt::format("figure2-{}-{}", name_, by_calls ? "calls" : "iterations"),
                   "Figure 2: by " + x.label, x, by_calls ? "calls" : "k");
    for (std::size_t c = 0; c < curves_.size(); ++c) {
      drawn.add(curves_[c]["label"], curves_[c]["points"], c + 1);
    }
    return std::move(drawn).finish();
  }

 private:
  static double last_step_worth_showing(const Json& curve) {
    const Json& effort = curve["on_median_path"];
    return effort.is_null() ? plotted(curve["points"].back()["k"])
                            : 1.2 * plotted(effort["iterations"]);
  }

  [[nodiscard]] bool is_printed() const { return name_ == "printed"; }

  [[nodiscard]] ErrorCurves empty_plot(std::string name, const std::string& title, Axis x,
                                       const char* along) const {
    constexpr double kLargestError = 1e4;
    return {{std::move(name),
             title + (is_printed() ? ", δ = 26.5" : ", certified δ"),
             std::move(x),
             {"squared error ‖x − x*‖²", true, least_error_, kLargestError}},
            along,
            band_quantile_,
            is_printed() ? "theorem’s formula" : "theorem’s bound"};
  }

  const Json& curves_;
  std::string name_;
  double least_error_;
  double band_quantile_;
};

void shorten_curves(Json& curves) {
  for (Json& curve : curves) {
    curve.erase("points");
    curve["gamma"] = fmt::format("{:.4g}", plotted(curve["gamma"]));
    curve["factor"] = fmt::format("{:.8g}", plotted(curve["factor"]));
  }
}

}  // namespace

void arrange_reproduce(Page& page) {
  Json& data = page.data;
  for (Json& reading : data["readings"]) {
    const ReadingPlotter plotter(data, reading);
    Json first = Json::array();
    for (const Json& sppm : data["sppm"]) {
      first.push_back(page.figure(plotter.first_figure(sppm, first.size() + 1)));
    }
    const Json second = Json::array(
        {page.figure(plotter.second_figure(false)), page.figure(plotter.second_figure(true))});
    shorten_curves(reading["curves"]);
    reading.update({{"first_figure", first},
                    {"second_figure", second},
                    {"is_printed", reading["name"] == "printed"}});
  }
  shorten_curves(data["sppm"]);
}

}  // namespace proxcheck
