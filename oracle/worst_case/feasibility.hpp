#pragma once

#include <optional>
#include <vector>

#include "oracle/worst_case/matrix_inequality.hpp"

namespace proxcheck::worst_case {

/// A point that meets a matrix inequality, as exact arithmetic has confirmed.
struct Feasible {
  MatrixInequality face;  ///< what is left of the inequality where it can be strict
  Assignment free;
  Rational parameter;

  [[nodiscard]] Rational operator[](std::size_t unknown) const {
    return face.value_of(unknown, free);
  }
};

/// At this very parameter, even if no smaller one has a solution. Empty if none was found, which
/// proves nothing.
std::optional<Feasible> feasible_at(const MatrixInequality& inequality, const Rational& parameter);

struct ParameterSearch {
  /// It starts from the first of these that has a solution.
  std::vector<Rational> ceilings;
  /// Relative to the parameter, and below 1 to its distance from 1.
  Rational tolerance;
  /// Whether to try the simplest fraction that may be the least, and these values.
  bool seeks_equality = false;
  std::vector<Rational> guesses{};
};

/// At nearly the least parameter that is not negative.
std::optional<Feasible> least_feasible(const MatrixInequality& inequality,
                                       const ParameterSearch& search);

}  // namespace proxcheck::worst_case
