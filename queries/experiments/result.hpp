#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "oracle/arithmetic/enclosure.hpp"

namespace proxcheck {

/// The squared error at which iterations and calls are counted.
constexpr double kTargetError = 1e-10;

/// The band holds the sampled paths between this quantile and its mirror image.
constexpr double kBandQuantile = 0.1;

/// The squared error ‖xᵏ − x*‖² at one step.
struct CurvePoint {
  std::uint64_t k = 0;
  double calls = 0;                  ///< expected operator calls so far
  std::optional<double> expected{};  ///< proven to six digits, where the second moments fit
  double low = 0;                    ///< these three are quantiles of the sampled paths
  double median = 0;
  double high = 0;
  double bound = 0;  ///< the theorem's formula, with the constants that the curve was given
};

/// What it takes to reach kTargetError.
struct Effort {
  std::uint64_t iterations = 0;
  double calls = 0;
};

/// One method at one step size.
struct Curve {
  std::string label;
  std::string method;
  Rational gamma;
  std::optional<Rational> p{};
  Rational factor{};
  Rational calls_per_step{};
  Rational neighbourhood{};

  Verdict certificate = Verdict::undecided;     ///< proven: does the factor hold from every start?
  std::optional<Enclosure> mean_square_rate{};  ///< proven, where the state is small enough

  std::vector<CurvePoint> points{};
  std::optional<double> final_expected{};  ///< after about a million steps
  std::optional<Effort> in_expectation{};  ///< empty if it is not computed, or not reached by then
  std::optional<Effort> on_median_path{};  ///< empty if it is not reached within the points
};

/// The variance-reduced methods at the best steps for one choice of similarity constants.
struct Reading {
  std::string name;  ///< "printed" or "certified"
  Rational delta2;
  Rational delta_tilde2;
  std::vector<Curve> curves{};

  [[nodiscard]] const Curve& curve(std::string_view method,
                                   const std::optional<Rational>& p = {}) const;
};

struct SaddleConstants {
  Enclosure mu;
  Enclosure lipschitz;
  Enclosure sigma2;
  Enclosure delta;
  Enclosure delta_tilde;
  Enclosure mean_deviation2;      ///< the mean of ‖Bᵢ − B̄‖²
  Enclosure root_mean_deviation;  ///< the square root of the mean of ‖Bᵢ − B̄‖
};

/// A statement of §7 beside what was computed.
struct Finding {
  std::string id;
  std::string statement;
  std::string reading;  ///< empty if it depends on none
  std::string computed;
  std::string evidence;
  bool reproduced = false;
};

struct Reproduction {
  /// Of the certificates for every curve whose constants are valid.
  Verdict verdict = Verdict::undecided;
  std::uint64_t seed = 0;
  std::size_t paths = 0;
  std::size_t n = 0;
  Index dimension = 0;
  SaddleConstants constants{};
  std::vector<Curve> sppm{};
  std::vector<Reading> readings{};
  std::vector<Finding> findings{};
};

}  // namespace proxcheck
