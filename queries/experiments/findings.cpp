#include "queries/experiments/findings.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "src/multiprecision/number_text.hpp"

namespace proxcheck {
namespace {

constexpr const char* kByCertificate = "certified";
constexpr const char* kByMoments = "exact expectation";
constexpr const char* kBySampling = "sampled";

std::string digits_of(const Enclosure& value, int digits = 4) {
  return decimal_text(value.midpoint(), digits);
}

bool is_within(const Enclosure& value, const Rational& printed, const Rational& share) {
  return value.lower >= printed * (1 - share) && value.upper <= printed * (1 + share);
}

std::vector<Finding> about_constants(const SaddleConstants& c) {
  return {{"mu", "Each operator is 1-strongly monotone.", "", "mu = " + digits_of(c.mu),
           kByCertificate, c.mu.lower >= 1},
          {"lipschitz", "Each operator is Lipschitz with L = 1000 (read as: to 0.1%).", "",
           "L = " + digits_of(c.lipschitz, 8), kByCertificate,
           is_within(c.lipschitz, 1000, fraction(1, 1000))},
          {"mean-deviation", "The mean of |B_i - B|^2 is about 26.5 (read as: to 10%).", "",
           fmt::format("it is {}; the square root of the mean of |B_i - B| is {}",
                       digits_of(c.mean_deviation2, 6), digits_of(c.root_mean_deviation)),
           kByCertificate, is_within(c.mean_deviation2, printed_delta(), fraction(1, 10))},
          {"delta", "delta is at most 26.5.", "", "the least valid delta is " + digits_of(c.delta),
           kByCertificate, c.delta.upper <= printed_delta()},
          {"delta-far-below-l", "delta is far below L (read as: at most a tenth).", "",
           "delta/L = " + decimal_text(c.delta.midpoint() / c.lipschitz.midpoint(), 3),
           kByCertificate, c.delta.upper * 10 <= c.lipschitz.lower}};
}

Finding about_neighbourhoods(const std::vector<Curve>& sppm) {
  std::vector<std::string> parts;
  bool grows = true;
  double below = kTargetError;
  for (const Curve& curve : sppm) {
    const double plateau = curve.final_expected.value();
    parts.push_back(fmt::format("{:.2g} (bound {}) at gamma = {}", plateau,
                                decimal_text(curve.neighbourhood, 2),
                                decimal_text(curve.gamma, 2)));
    grows = grows && plateau > below;
    below = plateau;
  }
  return {"neighbourhood",
          "SPPM reaches only a neighbourhood, which grows with gamma.",
          "",
          fmt::format("the error settles at {}", fmt::join(parts, ", ")),
          kByMoments,
          grows};
}

Finding about_cost(const Reading& reading) {
  const Rational& full = reading.curve("sppm-oc").calls_per_step;
  const Rational& loopless = reading.curve("l-svrp", fraction(1, 20)).calls_per_step;
  return {"cost",
          "A step of SPPM-OC costs far more than one of L-SVRP (read as: ten times).",
          "",
          fmt::format("{} operator calls against {} at p = 0.05", decimal_text(full, 4),
                      decimal_text(loopless, 4)),
          "counted",
          full >= loopless * 10};
}

Finding about_step(const Reading& reading) {
  const Rational& gamma = reading.curve("sppm-oc").gamma;
  return {"best-step",  "SPPM-OC's best step is about 0.001 (read as: to a factor of 3).",
          reading.name, "gamma = " + decimal_text(gamma, 3),
          "exact",      gamma * 3000 >= 1 && gamma * 1000 <= 3};
}

Finding about_convergence(const Reading& reading) {
  std::vector<std::string> doubts;
  for (const Curve& curve : reading.curves) {
    const std::optional<Enclosure>& rate = curve.mean_square_rate;
    if ((curve.certificate == Verdict::holds && curve.factor < 1) || (rate && rate->upper < 1)) {
      continue;
    }
    doubts.push_back(rate && rate->lower > 1
                         ? fmt::format("{} diverges in mean square, at the rate {}", curve.label,
                                       digits_of(*rate, 7))
                         : curve.label + " has no certificate of convergence");
  }
  return {
      "convergence",
      "The variance-reduced methods converge at the theorems' best steps.",
      reading.name,
      doubts.empty() ? "each converges in mean square" : fmt::format("{}", fmt::join(doubts, "; ")),
      kByCertificate,
      doubts.empty()};
}

Finding about_speed(const Reading& reading) {
  const std::optional<Effort>& full = reading.curve("sppm-oc").in_expectation;
  const std::optional<Effort>& loopless = reading.curve("l-svrp", fraction(1, 20)).in_expectation;
  const auto text = [](const std::optional<Effort>& effort) {
    return effort ? std::to_string(effort->iterations) : "over a million";
  };
  return {"speed",      "SPPM-OC is faster than L-SVRP with p = 0.05 (read as: by 1% or more).",
          reading.name, fmt::format("{} iterations against {}", text(full), text(loopless)),
          kByMoments,   full && (!loopless || full->iterations * 100 <= loopless->iterations * 99)};
}

Finding about_identity(const Reading& reading) {
  constexpr double kRoundingShare = 1e-6;
  const std::vector<CurvePoint>& a = reading.curve("sppm-oc").points;
  const std::vector<CurvePoint>& b = reading.curve("l-svrp", 1).points;
  double difference = 0;
  for (std::size_t j = 0; j < std::min(a.size(), b.size()) && a[j].median > kTargetError; ++j) {
    for (const auto quantile : {&CurvePoint::low, &CurvePoint::median, &CurvePoint::high}) {
      difference = std::max(difference, std::abs(b[j].*quantile / a[j].*quantile - 1));
    }
  }
  return {"p-one",
          "SPPM-OC and L-SVRP with p = 1 are identical.",
          reading.name,
          fmt::format("on the same draws, the quantiles differ by a share of {:.1g}", difference),
          kBySampling,
          difference <= kRoundingShare};
}

/// The paper plots single paths, so this compares the median ones.
Finding about_ranking(const Reading& reading) {
  const auto calls = [](const Curve* curve) {
    return curve->on_median_path ? curve->on_median_path->calls
                                 : std::numeric_limits<double>::infinity();
  };
  std::vector<const Curve*> ranked;
  for (const Curve& curve : reading.curves) ranked.push_back(&curve);
  std::ranges::stable_sort(ranked, {}, calls);
  std::vector<std::string> parts;
  for (const Curve* curve : {ranked[0], ranked[1], ranked[2]}) {
    parts.push_back(fmt::format("{} ({:.0f})", curve->label, calls(curve)));
  }
  const std::vector named{&reading.curve("l-svrp", fraction(1, 10)), &reading.curve("point-saga")};
  return {
      "ranking",    "By operator calls, L-SVRP with p = 0.1 and Point-SAGA are the best two.",
      reading.name, fmt::format("the median path needs fewest for {}", fmt::join(parts, ", then ")),
      kBySampling,  std::is_permutation(named.begin(), named.end(), ranked.begin())};
}

}  // namespace

const Curve& Reading::curve(std::string_view method, const std::optional<Rational>& p) const {
  const auto found = std::ranges::find_if(
      curves, [&](const Curve& curve) { return curve.method == method && curve.p == p; });
  return curves.at(static_cast<std::size_t>(found - curves.begin()));
}

std::vector<Finding> findings_of(const Reproduction& result) {
  std::vector<Finding> findings = about_constants(result.constants);
  findings.push_back(about_neighbourhoods(result.sppm));
  findings.push_back(about_cost(result.readings.front()));
  for (const auto about :
       {about_step, about_convergence, about_speed, about_identity, about_ranking}) {
    for (const Reading& reading : result.readings) findings.push_back(about(reading));
  }
  return findings;
}

}  // namespace proxcheck
