#include "queries/experiments/curve_points.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace proxcheck {

CurvePoint quantiles_of(std::vector<double> errors) {
  for (double& error : errors) {
    if (std::isnan(error)) error = std::numeric_limits<double>::infinity();
  }
  std::ranges::sort(errors);
  const auto tail = static_cast<std::size_t>(kBandQuantile * static_cast<double>(errors.size()));
  return {.low = errors[tail],
          .median = errors[errors.size() / 2],
          .high = errors[errors.size() - 1 - tail]};
}

double expected_error(MomentSequence& moments, std::uint64_t k, double negligible) {
  const Real value = moments.at_step(k)[0];
  if (!value.has_digits(6) && below(abs(value), Real::from_double(negligible)) != Verdict::holds) {
    throw WorkLimit("the expectation could not be enclosed");
  }
  return std::max(value.approximate(), 0.0);
}

double share_to_target(double before, double after, double target) {
  return after > 0 ? std::log(before / target) / std::log(before / after) : 1;
}

}  // namespace proxcheck
