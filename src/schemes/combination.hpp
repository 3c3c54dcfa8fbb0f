#pragma once

#include <map>
#include <utility>

namespace proxcheck {

/// A vector that is known only as Σ coefficient·atom. It can be added and scaled, and nothing else,
/// so whatever is computed from such vectors is linear.
template <class Atom, class Coefficient>
struct LinearCombination {
  std::map<Atom, Coefficient> terms{};  ///< none has the coefficient 0

  static LinearCombination of(const Atom& atom) { return LinearCombination().add(atom, 1); }

  LinearCombination& add(const Atom& atom, const Coefficient& coefficient) {
    const auto [term, is_new] = terms.emplace(atom, coefficient);
    if (!is_new) term->second = term->second + coefficient;
    if (term->second == 0) terms.erase(term);
    return *this;
  }

  LinearCombination& operator+=(const LinearCombination& other) { return *this = *this + other; }
  LinearCombination& operator-=(const LinearCombination& other) { return *this = *this - other; }

  friend LinearCombination operator+(LinearCombination a, const LinearCombination& b) {
    for (const auto& [atom, coefficient] : b.terms) a.add(atom, coefficient);
    return a;
  }
  friend LinearCombination operator*(const LinearCombination& a, const Coefficient& factor) {
    LinearCombination scaled;
    for (const auto& [atom, coefficient] : a.terms) scaled.add(atom, coefficient * factor);
    return scaled;
  }
  friend LinearCombination operator*(const Coefficient& factor, const LinearCombination& a) {
    return a * factor;
  }
  friend LinearCombination operator/(const LinearCombination& a, const Coefficient& divisor) {
    return a * (Coefficient(1) / divisor);
  }
  friend LinearCombination operator-(const LinearCombination& a) { return a * Coefficient(-1); }
  friend LinearCombination operator-(LinearCombination a, const LinearCombination& b) {
    return std::move(a) + -b;
  }
};

}  // namespace proxcheck
