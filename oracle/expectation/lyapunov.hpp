#pragma once

#include <compare>
#include <vector>

#include "oracle/arithmetic/real_algebra.hpp"
#include "src/schemes/combination.hpp"

namespace proxcheck {

using RealState = State<RealVector>;

/// A part of the state, less its value at the solution.
struct StatePart {
  enum class Kind { x, vector, row, row_mean, stored, stored_mean };

  Kind kind;
  std::size_t position = 0;

  std::strong_ordering operator<=>(const StatePart&) const =
      default;  // NOLINT(modernize-use-nullptr)
};

using Deviation = LinearCombination<StatePart, Rational>;

namespace deviation {
/// x − x*.
inline Deviation x() { return Deviation::of({StatePart::Kind::x}); }
/// v − x*, for the method's other vectors in the order of their first mention, from 0.
inline Deviation vector(std::size_t position = 0) {
  return Deviation::of({StatePart::Kind::vector, position});
}
/// wᵢ − x*, and its mean over the table.
inline Deviation row() { return Deviation::of({StatePart::Kind::row}); }
inline Deviation row_mean() { return Deviation::of({StatePart::Kind::row_mean}); }
/// aᵢ − a*ᵢ, and its mean over the table.
inline Deviation stored() { return Deviation::of({StatePart::Kind::stored}); }
inline Deviation stored_mean() { return Deviation::of({StatePart::Kind::stored_mean}); }
}  // namespace deviation

/// Σ weight·‖deviation‖², where a square that mentions row i is summed over all i. Any quadratic
/// form that is never negative can be written so, with no negative weight.
struct QuadraticForm {
  struct Square {
    Rational weight;
    Deviation deviation;
  };

  std::vector<Square> squares{};

  [[nodiscard]] bool reads_elements() const;

  /// An InputError if a weight is negative, or if the method lacks a part.
  void require_valid_for(const MethodShape& shape) const;

  friend QuadraticForm operator+(QuadraticForm a, const QuadraticForm& b) {
    a.squares.insert(a.squares.end(), b.squares.begin(), b.squares.end());
    return a;
  }
  friend QuadraticForm operator*(const Rational& factor, QuadraticForm a) {
    for (Square& square : a.squares) square.weight *= factor;
    return a;
  }
};

inline QuadraticForm squared(const Deviation& deviation) {
  return {std::vector{QuadraticForm::Square{1, deviation}}};
}

/// V on one problem. Without a form it is ‖x − x*‖² + weight·Σ‖w − x*‖², whose matrix is diagonal.
struct Lyapunov {
  RealVector solution;
  Rational weight;
  QuadraticForm form{};
  std::size_t rows = 0;                ///< of the table
  std::vector<RealVector> elements{};  ///< a*ᵢ; none stands for zeros

  [[nodiscard]] bool has_form() const { return !form.squares.empty(); }

  /// The same function, for the problem's linear part.
  [[nodiscard]] Lyapunov at_origin() const {
    return {RealVector(solution.size()), weight, form, rows};
  }

  [[nodiscard]] Real distance2(const RealState& state) const;
  Real operator()(const RealState& state) const;

  /// The deviation's value, for one row after another if it mentions a row.
  [[nodiscard]] RealVector stacked(const Deviation& deviation, const RealState& state) const;

 private:
  [[nodiscard]] RealVector part_of(const StatePart& part, std::size_t i,
                                   const RealState& state) const;
};

}  // namespace proxcheck
