#pragma once

#include <map>
#include <optional>
#include <string>

#include "src/multiprecision/rational.hpp"

namespace proxcheck {

/// A quotient of polynomials in named unknowns, by which the equality of formulas is decided. An
/// operation gives nothing if its result would be long.
class Quotient {
 public:
  explicit Quotient(const Rational& value);
  static Quotient unknown(const std::string& name);

  /// Its value, if that is the same whatever the unknowns are.
  [[nodiscard]] std::optional<Rational> constant() const;

  [[nodiscard]] Quotient negated() const;
  /// It must not be the constant 0.
  [[nodiscard]] Quotient inverse() const { return {bottom_, top_}; }
  [[nodiscard]] std::optional<Quotient> plus(const Quotient& other) const;
  [[nodiscard]] std::optional<Quotient> times(const Quotient& other) const;

 private:
  using Monomial = std::map<std::string, int>;
  using Polynomial = std::map<Monomial, Rational>;

  Quotient(Polynomial top, Polynomial bottom) : top_(std::move(top)), bottom_(std::move(bottom)) {}
  static Polynomial product(const Polynomial& a, const Polynomial& b);
  [[nodiscard]] bool is_long_with(const Quotient& other) const;

  Polynomial top_;
  Polynomial bottom_{{Monomial(), Rational(1)}};
};

}  // namespace proxcheck
