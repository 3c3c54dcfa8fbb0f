#pragma once

#include <cstdint>
#include <vector>

#include "oracle/arithmetic/real_algebra.hpp"

namespace proxcheck {

/// The vectors C·Φᵏ·s for k = 0, 1, ..., where C has few rows.
///
/// Stepping s ← Φs in balls multiplies the radii by |Φ|, which can grow exponentially while Φ
/// contracts. Here Φ is squared repeatedly instead, so a value has passed through only about
/// 2·log₂k products. With k = i·m + j it is (C·Φⁱᵐ)·(Φʲ·s), which takes 2√k products with a vector
/// in place of k. All of it is ball arithmetic, so each value is a proven enclosure.
class MomentSequence {
 public:
  /// `steps` is the last k that will be asked for.
  MomentSequence(RealMatrix phi, const RealVector& s, RealMatrix c, std::uint64_t steps);

  /// Whether the squarings cost about as little as plain steps would.
  static bool pays(Index size, std::uint64_t steps);

  RealVector next();

  /// At any k, in about log₂k products with a vector.
  RealVector at_step(std::uint64_t k);

 private:
  /// Φ to the power 2^exponent.
  const RealMatrix& squared(int exponent);

  int log_m_;
  std::vector<RealMatrix> squares_;
  std::vector<RealMatrix> columns_;  ///< Φʲ·s
  std::vector<RealMatrix> rows_;     ///< C·Φⁱᵐ
  std::uint64_t k_ = 0;
};

}  // namespace proxcheck
