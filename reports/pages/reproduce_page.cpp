#include <algorithm>

#include <fmt/format.h>

#include "reports/pages/page.hpp"

namespace proxcheck {
namespace {

/// Draws one reading. A colour and marker stand for a method, and a stroke for a kind of curve.
class ReadingPlotter {
 public:
  ReadingPlotter(const Json& result, const Json& reading)
      : curves_(reading["curves"]),
        name_(reading["name"].get<std::string>()),
        least_error_(result["target_error"].get<double>() / 100),
        band_(fmt::format("middle {:g}% of paths",
                          100 - 200 * result["band_quantile"].get<double>())) {}

  [[nodiscard]] Plot first_figure(const Json& sppm, std::size_t panel) const {
    constexpr std::size_t kSppmInk = 7;
    Plot plot = empty_plot(fmt::format("figure1-{}-{}", name_, panel),
                           "Figure 1: " + sppm["label"].get<std::string>(), {"iterations"});
    add_curve(plot, sppm, "k", kSppmInk);
    double slowest = 0;
    for (std::size_t c = 0; c < curves_.size(); ++c) {
      const Json& curve = curves_[c];
      if (curve["method"] != "sppm-oc" && curve["p"] != "0.05" && curve["p"] != "1/20") continue;
      add_curve(plot, curve, "k", c + 1);
      slowest = std::max(slowest, last_step_worth_showing(curve));
    }
    plot.x.most = slowest;
    return with_strokes_in_key(std::move(plot));
  }

  [[nodiscard]] Plot second_figure(bool by_calls) const {
    const Axis x{.label = by_calls ? "operator calls" : "iterations",
                 .logarithmic = true,
                 .least = by_calls ? 200 : 10};
    Plot plot = empty_plot(fmt::format("figure2-{}-{}", name_, by_calls ? "calls" : "iterations"),
                           "Figure 2: by " + x.label, x);
    for (std::size_t c = 0; c < curves_.size(); ++c) {
      add_curve(plot, curves_[c], by_calls ? "calls" : "k", c + 1);
    }
    return with_strokes_in_key(std::move(plot));
  }

 private:
  static double last_step_worth_showing(const Json& curve) {
    const Json& effort = curve["on_median_path"];
    return effort.is_null() ? plotted(curve["points"].back()["k"])
                            : 1.2 * plotted(effort["iterations"]);
  }

  [[nodiscard]] bool is_printed() const { return name_ == "printed"; }

  [[nodiscard]] Plot empty_plot(std::string name, const std::string& title, Axis x) const {
    constexpr double kLargestError = 1e4;
    return {std::move(name),
            title + (is_printed() ? ", δ = 26.5" : ", certified δ"),
            std::move(x),
            {"squared error ‖x − x*‖²", true, least_error_, kLargestError}};
  }

  [[nodiscard]] std::string bound_label() const {
    return is_printed() ? "theorem’s formula" : "theorem’s bound";
  }

  void add_curve(Plot& plot, const Json& curve, const char* along, std::size_t ink) const {
    const std::string label = curve["label"];
    const bool has_expectation = !curve["points"].front()["expected"].is_null();
    Series band{label + ": " + band_, {Stroke::band, ink}};
    Series bound{label + ": " + bound_label(), {Stroke::dashed, ink}};
    Series centre{label + (has_expectation ? ": exact expectation" : ": sampled median"),
                  {has_expectation ? Stroke::solid : Stroke::dotted, ink}};
    for (const Json& point : curve["points"]) {
      const double x = plotted(point[along]);
      band.points.push_back({x, plotted(point["low"]), plotted(point["high"])});
      bound.points.push_back({x, plotted(point["bound"])});
      centre.points.push_back({x, plotted(point[has_expectation ? "expected" : "median"])});
    }
    plot.key.push_back({label, centre.look});
    plot.series.insert(plot.series.begin(), band);
    plot.series.insert(plot.series.end(), {bound, centre});
  }

  [[nodiscard]] Plot with_strokes_in_key(Plot plot) const {
    const bool has_median = std::ranges::any_of(
        plot.key, [](const KeyEntry& entry) { return entry.look.stroke == Stroke::dotted; });
    plot.key.push_back({"exact expectation", {Stroke::solid}});
    if (has_median) plot.key.push_back({"sampled median", {Stroke::dotted}});
    plot.key.push_back({band_, {Stroke::band}});
    plot.key.push_back({bound_label(), {Stroke::dashed}});
    return plot;
  }

  const Json& curves_;
  std::string name_;
  double least_error_;
  std::string band_;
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
