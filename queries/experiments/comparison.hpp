#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "queries/experiments/result.hpp"

namespace proxcheck {

/// Where a step size comes from.
enum class StepChoice { stated, paper, proven, tuned };

/// One method at one step size.
struct ComparedCurve {
  std::string method;
  StepChoice choice;
  std::optional<Rational>
      gamma{};  ///< empty if there is no such step, and then there are no points
  std::optional<Rational> p{};
  std::optional<Rational> factor{};  ///< of the bound on E V, if that is a shipped one
  std::string bound_source{};        ///< such as "Theorem 3"
  bool is_exact = false;             ///< its points have the expectation, and not only samples
  std::vector<CurvePoint> points{};  ///< `bound` is NaN without a bound; `calls` is a sample mean
  std::optional<Effort> effort{};    ///< to the accuracy, on the expectation or else on the median
  std::string note{};

  [[nodiscard]] bool has_bound() const { return !bound_source.empty(); }
  [[nodiscard]] double error_at(const CurvePoint& point) const {
    return is_exact ? point.expected.value_or(point.median) : point.median;
  }
};

struct MethodComparison {
  std::size_t n = 0;
  Index dimension = 0;
  std::uint64_t seed = 0;
  std::size_t paths = 0;
  double accuracy = 0;     ///< the share of the first squared error at which effort is counted
  double start_error = 0;  ///< ‖x⁰ − x*‖²
  std::string start{};     ///< in words
  std::vector<ComparedCurve> curves{};
};

}  // namespace proxcheck
