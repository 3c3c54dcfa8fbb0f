#include "reports/reproduce_document.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "reports/compare_document.hpp"
#include "reports/text.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck {
namespace {

Json estimate_json(const std::optional<double>& value) { return value ? Json(*value) : Json(); }

Json curves_json(const std::vector<Curve>& curves) {
  Json list = Json::array();
  for (const Curve& curve : curves) {
    list.push_back({{"label", curve.label},
                    {"method", curve.method},
                    {"gamma", quantity_json(curve.gamma)},
                    {"p", exact_json(curve.p)},
                    {"factor", quantity_json(curve.factor)},
                    {"certificate", {{"verdict", name_of(curve.certificate)}}},
                    {"mean_square_rate", quantity_json(curve.mean_square_rate)},
                    {"final_expected", estimate_json(curve.final_expected)},
                    {"in_expectation", effort_json(curve.in_expectation)},
                    {"on_median_path", effort_json(curve.on_median_path)},
                    {"points", curve_points_json(curve.points)}});
  }
  return list;
}

Json reproduction_json(const Reproduction& result) {
  const SaddleConstants& constants = result.constants;
  Json json{{"verdict", name_of(result.verdict)},
            {"seed", result.seed},
            {"paths", result.paths},
            {"n", result.n},
            {"dimension", result.dimension},
            {"target_error", kTargetError},
            {"band_quantile", kBandQuantile}};
  json["constants"] = {{"mu", quantity_json(constants.mu)},
                       {"lipschitz", quantity_json(constants.lipschitz)},
                       {"sigma2", quantity_json(constants.sigma2)},
                       {"delta", quantity_json(constants.delta)},
                       {"delta_tilde", quantity_json(constants.delta_tilde)},
                       {"mean_deviation2", quantity_json(constants.mean_deviation2)},
                       {"root_mean_deviation", quantity_json(constants.root_mean_deviation)}};
  for (const Finding& finding : result.findings) {
    json["statements"].push_back(
        {{"id", finding.id},
         {"statement", finding.statement},
         {"reading", finding.reading.empty() ? Json() : Json(finding.reading)},
         {"computed", finding.computed},
         {"evidence", finding.evidence},
         {"reproduced", finding.reproduced}});
  }
  json["sppm"] = curves_json(result.sppm);
  for (const Reading& reading : result.readings) {
    json["readings"].push_back({{"name", reading.name},
                                {"delta2", exact_json(reading.delta2)},
                                {"delta_tilde2", exact_json(reading.delta_tilde2)},
                                {"curves", curves_json(reading.curves)}});
  }
  return json;
}

std::string reading_text(const Reading& reading) {
  const auto count = [](const std::optional<Effort>& effort) {
    return effort ? std::to_string(effort->iterations) : "-";
  };
  std::vector<std::vector<std::string>> rows{
      {"method", "gamma", "factor", "its certificate", "in expectation", "median path"}};
  for (const Curve& curve : reading.curves) {
    rows.push_back({curve.label, decimal_text(curve.gamma, 4), decimal_text(curve.factor, 8),
                    std::string(name_of(curve.certificate)), count(curve.in_expectation),
                    count(curve.on_median_path)});
  }
  return fmt::format(
      "Iterations to a squared error of {} with the {} constants, delta^2 = {}:\n{}\n",
      kTargetError, reading.name, decimal_text(reading.delta2, 7), table_text(rows));
}

}  // namespace

Document document_of(const Reproduction& result) {
  std::string text = fmt::format("Section 7, n = {}, dimension {}, seed {}, {} paths\n\n", result.n,
                                 result.dimension, result.seed, result.paths);
  for (const Reading& reading : result.readings) text += reading_text(reading);
  for (const Finding& finding : result.findings) {
    text += fmt::format("{:<15} {}\n{:<15} {}{} [{}]\n",
                        finding.reproduced ? "reproduced" : "NOT reproduced", finding.statement, "",
                        finding.reading.empty() ? "" : finding.reading + " constants: ",
                        finding.computed, finding.evidence);
  }
  const std::string summary = fmt::format(
      "this judges the theorems' factors with the certified constants; {} of the {} comparisons "
      "with the paper agree",
      std::ranges::count(result.findings, true, &Finding::reproduced), result.findings.size());
  return {result.verdict, reproduction_json(result),
          text + '\n' + verdict_line(result.verdict, summary)};
}

}  // namespace proxcheck
