#pragma once

#include <vector>

#include "oracle/arithmetic/enclosure.hpp"
#include "oracle/arithmetic/real_algebra.hpp"

namespace proxcheck {

/// Elements a*_i ∈ A_i(x*) with mean zero and the least variance σ*².
struct Selections {
  std::vector<RealVector> elements;
  Real sigma2;
  /// If given, other elements may have less variance than these, but no less than this.
  std::optional<Rational> floor{};

  [[nodiscard]] Enclosure least_variance() const {
    return floor ? Enclosure{*floor, sigma2.upper()} : Enclosure::of_nonnegative(sigma2);
  }
};

/// Throws WorkLimit if the enclosure of x* is too wide to tell, or the programme is too large,
/// and MissingCapability where a smooth wall meets another kink.
Selections least_variance_selections(const FiniteSum<Real>& sum, const RealVector& solution);

}  // namespace proxcheck
