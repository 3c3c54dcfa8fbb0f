#include "queries/experiments/tuning.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "src/multiprecision/number_text.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck {

Rational tuned_step(double low, double high, const std::vector<Rational>& candidates,
                    const std::function<double(const Rational& gamma)>& cost) {
  constexpr int kIntervals = 6;
  constexpr double kFinestRatio = 1.5;
  std::map<Rational, double> costs;
  const auto offer = [&](const Rational& gamma) {
    if (!costs.contains(gamma)) costs[gamma] = cost(gamma);
  };
  const auto offer_near = [&](double gamma) {
    if (std::isnormal(gamma)) offer(round_to_digits(to_rational(gamma), 2, Rounding::nearest));
  };
  const auto best = [&] {
    return std::ranges::min_element(costs, {}, [](const auto& tried) { return tried.second; })
        ->first;
  };
  std::ranges::for_each(candidates, offer);
  double ratio = std::pow(high / low, 1.0 / kIntervals);
  for (int j = 0; j <= kIntervals; ++j) offer_near(low * std::pow(ratio, j));
  if (costs.empty()) throw WorkLimit("the steps to try are beyond the range of double");
  while (std::isfinite(ratio) && ratio > kFinestRatio) {
    ratio = std::sqrt(ratio);
    const auto centre = round_to<double>(best());
    offer_near(centre / ratio);
    offer_near(centre * ratio);
  }
  return best();
}

}  // namespace proxcheck
