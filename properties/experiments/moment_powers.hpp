#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <proxcheck/oracle/process.hpp>

namespace proxcheck {

/// E‖xᵏ − x*‖² on affine operators at any k, by repeated squaring of the map of second moments.
/// It is in double, so it serves plots and estimates, and proves nothing.
class MomentPowers {
 public:
  static constexpr std::size_t kDoublings = 20;
  static constexpr std::uint64_t kLastStep = (std::uint64_t{1} << kDoublings) - 1;

  MomentPowers(const Setup& setup, const Start<ExactVector>& start, const RealVector& solution);

  /// For k up to kLastStep.
  [[nodiscard]] double distance2(std::uint64_t k) const;

  /// The step at which the error falls to the target, found by bisection, if it is there at
  /// kLastStep.
  [[nodiscard]] std::optional<std::uint64_t> steps_to(double target) const;

 private:
  Index dimension_;
  Vector<double> start_;
  std::vector<Matrix<double>> powers_;  ///< Φ, Φ², Φ⁴, ...
};

}  // namespace proxcheck
