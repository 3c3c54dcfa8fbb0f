#pragma once

#include "oracle/worst_case/forms.hpp"

namespace proxcheck::worst_case {

/// A vector that depends on the draw, as three parts that are orthogonal in expectation. Each is a
/// sum of unknown vectors, the atoms. For a function of the drawn index alone the last two are
/// equal.
struct RandomVector {
  Linear mean{};
  Linear across{};  ///< how its average over a batch differs from the mean
  Linear within{};  ///< how it differs from that average

  [[nodiscard]] bool is_constant() const { return across.terms.empty() && within.terms.empty(); }
  [[nodiscard]] bool is_per_index() const { return across.terms == within.terms; }

  [[nodiscard]] RandomVector expected() const { return {mean}; }
  [[nodiscard]] RandomVector centred() const { return {{}, across, within}; }

  RandomVector& add(const Rational& factor, const RandomVector& other) {
    add_scaled(mean, factor, other.mean);
    add_scaled(across, factor, other.across);
    add_scaled(within, factor, other.within);
    return *this;
  }

  friend RandomVector operator+(RandomVector a, const RandomVector& b) { return a.add(1, b); }
  friend RandomVector operator-(RandomVector a, const RandomVector& b) { return a.add(-1, b); }
};

}  // namespace proxcheck::worst_case
