#pragma once

#include <concepts>
#include <map>
#include <string>

#include "src/multiprecision/rational.hpp"

namespace proxcheck {

/// The names that a run gives values to. Any other name is a parameter of the scheme.
namespace symbol {
constexpr const char* kGamma = "gamma";
constexpr const char* kStep = "k";
constexpr const char* kOperators = "n";
constexpr const char* kBatch = "b";
}  // namespace symbol

/// A rational function of named numbers, as a quotient of polynomials, so that equality is decided.
class Formula {
 public:
  /// The power of each name. It may be negative, and is never 0.
  using Monomial = std::map<std::string, int>;
  using Polynomial = std::map<Monomial, Rational>;

  Formula(const Rational& value);  // NOLINT(google-explicit-constructor): it loses nothing
  template <std::integral Whole>
  Formula(Whole value) : Formula(Rational(value)) {}  // NOLINT(google-explicit-constructor)

  static Formula named(const std::string& name);

  [[nodiscard]] const Polynomial& top() const { return top_; }
  [[nodiscard]] const Polynomial& bottom() const { return bottom_; }
  [[nodiscard]] bool is_zero() const { return top_.empty(); }
  [[nodiscard]] bool mentions(const std::string& name) const;

  friend Formula operator+(const Formula& a, const Formula& b);
  friend Formula operator*(const Formula& a, const Formula& b);
  /// An InputError if b is zero whatever the names stand for.
  friend Formula operator/(const Formula& a, const Formula& b);
  friend Formula operator-(const Formula& a) { return a * -1; }
  friend Formula operator-(const Formula& a, const Formula& b) { return a + -b; }
  friend bool operator==(const Formula& a, const Formula& b) { return (a - b).is_zero(); }

 private:
  Formula(Polynomial top, Polynomial bottom);

  Polynomial top_;
  Polynomial bottom_{{Monomial(), Rational(1)}};
};

}  // namespace proxcheck
