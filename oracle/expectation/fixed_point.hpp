#pragma once

#include <vector>

#include "oracle/arithmetic/real_algebra.hpp"
#include "src/schemes/scheme.hpp"

namespace proxcheck {

/// x*, with elements there whose mean is 0. Empty ones stand for zeros.
struct SolvedPoint {
  RealVector x;
  std::vector<RealVector> elements{};  ///< a*ᵢ
  RealVector shared{};                 ///< the summand of each that belongs to R

  /// Of operator i.
  [[nodiscard]] RealVector element(Part part, std::size_t i) const;
  [[nodiscard]] RealVector mean_element(Part part) const;
};

/// Where the registers rest: x, and then the state's w. That is where every call of an operator is
/// at x* and finds its element there, and where a step changes nothing on average. A register that
/// this leaves open is at x*. So are all if there is no such place.
///
/// The result is empty if all are at x*. `numbers` are the StepNumbers of the step, and
/// `probabilities` those of its index.
std::vector<RealVector> fixed_point(const Scheme& scheme, const std::vector<Real>& numbers,
                                    const std::vector<Rational>& probabilities,
                                    const SolvedPoint& solved);

/// Whether it needs the elements at x*.
bool fixed_point_needs_elements(const Scheme& scheme);

}  // namespace proxcheck
