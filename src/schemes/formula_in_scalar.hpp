#pragma once

#include <array>
#include <cstdlib>
#include <map>
#include <string>
#include <vector>

#include "src/multiprecision/rounding.hpp"
#include "src/schemes/formula.hpp"

namespace proxcheck {

/// A formula with its parameters filled in and its numbers converted, to be evaluated at each step.
template <class T>
class FormulaInScalar {
 public:
  /// γ, k, n and b.
  using Values = std::array<T, 4>;

  FormulaInScalar(const Formula& formula, const std::map<std::string, Rational>& parameters)
      : top_(prepared(formula.top(), parameters)),
        bottom_(prepared(formula.bottom(), parameters)) {}

  T operator()(const Values& values) const {
    return quotient(sum(top_, values), sum(bottom_, values));
  }

 private:
  struct Term {
    T coefficient;
    std::array<int, 4> exponents;
  };

  static T quotient(const T& top, const T& bottom) {
    if (ScalarTraits<T>::pivot_quality(bottom) == 0) throw InputError("the step divides by zero");
    return top / bottom;
  }

  static T sum(const std::vector<Term>& terms, const Values& values) {
    T total(0);
    for (const auto& [coefficient, exponents] : terms) {
      T term = coefficient;
      for (std::size_t v = 0; v < values.size(); ++v) {
        for (int e = 0; e < std::abs(exponents[v]); ++e) {
          term = exponents[v] > 0 ? T(term * values[v]) : quotient(term, values[v]);
        }
      }
      total += term;
    }
    return total;
  }

  static std::vector<Term> prepared(const Formula::Polynomial& polynomial,
                                    const std::map<std::string, Rational>& parameters) {
    std::vector<Term> terms;
    for (const auto& [monomial, coefficient] : polynomial) {
      Formula::Monomial powers = monomial;
      Rational number = coefficient;
      for (const auto& [name, value] : parameters) {
        if (value == 0 && powers[name] < 0)
          throw InputError("the step divides by " + name + " = 0");
        number *= power(value, powers[name]);
      }
      terms.push_back({in_scalar(number),
                       {powers[symbol::kGamma], powers[symbol::kStep], powers[symbol::kOperators],
                        powers[symbol::kBatch]}});
    }
    return terms;
  }

  static T in_scalar(const Rational& number) {
    if constexpr (ScalarTraits<T>::kRounds) {
      return round_to<T>(number);
    } else {
      return number;
    }
  }

  std::vector<Term> top_;
  std::vector<Term> bottom_;
};

}  // namespace proxcheck
