#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "oracle/constants/analysis.hpp"
#include "oracle/expectation/lyapunov.hpp"
#include "queries/experiments/result.hpp"

namespace proxcheck {

/// How far paths are followed, unless they are at the solution or diverge before.
struct Horizon {
  std::uint64_t steps;
  std::uint64_t calls;
  double least_error;
};

/// Runs methods in double on one problem. One path is in memory at a time, whatever its table.
class PathSampler {
 public:
  /// Throws Unavailable if the solution is not known.
  explicit PathSampler(const Analysis& analysis);

  /// The squared error on so many paths, at steps about a tenth apart. The first path sets the last
  /// step. Path j has the same indices for every method and step size.
  [[nodiscard]] std::vector<CurvePoint> sample(const Instance& run, const Horizon& horizon,
                                               std::size_t paths, std::uint64_t seed) const;

  [[nodiscard]] double error_of(const ExactVector& x) const;

  /// The form at a start whose points are all x0. Each operator must have one element at x*.
  [[nodiscard]] double value_at_start(const QuadraticForm& form, const ExactVector& x0) const;

  /// About the largest Lipschitz constant, leaving out kinks. It is positive.
  [[nodiscard]] double stiffness() const;

  /// About how many numbers one call of an operator touches.
  [[nodiscard]] double work_per_call() const;

 private:
  struct Look {
    std::uint64_t k;
    std::uint64_t calls;
    double error;
  };

  [[nodiscard]] std::vector<Look> follow(const Instance& run, const Horizon& horizon,
                                         std::uint64_t seed) const;

  std::shared_ptr<const FiniteSum<double>> sum_;
  Vector<double> solution_;
};

}  // namespace proxcheck
