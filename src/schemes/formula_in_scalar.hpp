#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <string>
#include <vector>

#include "src/multiprecision/rounding.hpp"
#include "src/schemes/formula.hpp"

namespace proxcheck {

template <class T>
T in_scalar(const Rational& number) {
  if constexpr (ScalarTraits<T>::kRounds) {
    return round_to<T>(number);
  } else {
    return number;
  }
}

template <class T>
NamedValues<T> in_scalar(const NamedValues<Rational>& values) {
  NamedValues<T> own;
  for (const auto& [key, entries] : values) {
    for (const Rational& entry : entries) own[key].push_back(in_scalar<T>(entry));
  }
  return own;
}

/// A formula has a value, but that is not known to be a fraction.
class IrrationalValue : public InputError {
 public:
  using InputError::InputError;
};

/// sqrt, exp, log or a power, where the result is a fraction. Elsewhere it throws IrrationalValue.
Rational exact_function(const Formula& formula, const Rational& a, const Rational& b);

/// Throws the FormulaError of an operation whose operand lies outside its domain.
[[noreturn]] void refuse_operand(const Formula& operation);
[[noreturn]] void refuse_missing_value(const Formula& name);

/// A formula with its numbers converted and its names looked up, to be evaluated at each step.
template <class T>
class FormulaInScalar {
 public:
  /// A name that is not among the `fixed` ones may be among the `moving` ones, whose values come
  /// with each evaluation. One that is in neither is an InputError once it is needed.
  FormulaInScalar(Formula formula, const NamedValues<T>& fixed,
                  std::span<const std::string> moving = {})
      : formula_(std::move(formula)), kind_(formula_.kind()) {
    for (const Formula& operand : formula_.operands()) {
      count_ = std::max(count_, operands_.emplace_back(operand, fixed, moving).count_);
    }
    if (formula_.is_number()) values_ = {in_scalar<T>(formula_.number())};
    if (kind_ != Kind::name && kind_ != Kind::entry) return;
    const std::string& key = *formula_.names().begin();
    if (const auto found = fixed.find(key); found != fixed.end()) {
      values_ = found->second;
      count_ = values_.size();
    } else if (const auto name = std::ranges::find(moving, key); name != moving.end()) {
      slot_ = static_cast<std::size_t>(name - moving.begin());
    }
  }

  /// `i` is the operator whose entries it reads.
  T operator()(std::span<const T> moving = {}, std::size_t i = 0) const {
    if (operands_.empty()) return leaf(moving, i);
    if (kind_ >= Kind::sum_over) return over_operators(moving);
    const T a = operands_.front()(moving, i);
    return applied(kind_, a, operands_.size() == 1 ? a : operands_.back()(moving, i));
  }

 private:
  using Kind = Formula::Kind;
  static constexpr std::size_t kNoSlot = SIZE_MAX;

  static bool is_zero(const T& x) {
    if constexpr (requires { x.is_zero(); }) {
      return x.is_zero();
    } else {
      return x == T(0);
    }
  }

  static T larger(const T& a, const T& b) {
    using std::max;
    return max(a, b);
  }

  [[nodiscard]] const T& leaf(std::span<const T> moving, std::size_t i) const {
    if (slot_ != kNoSlot) return moving[slot_];
    const std::size_t position = kind_ == Kind::entry ? formula_.position().value_or(i) : 0;
    if (position >= values_.size()) refuse_missing_value(formula_);
    return values_[position];
  }

  [[nodiscard]] T over_operators(std::span<const T> moving) const {
    const Kind each = kind_ == Kind::sum_over   ? Kind::add
                      : kind_ == Kind::max_over ? Kind::max
                                                : Kind::min;
    T total = operands_.front()(moving, 0);
    for (std::size_t i = 1; i < count_; ++i)
      total = applied(each, total, operands_.front()(moving, i));
    return total;
  }

  [[nodiscard]] T applied(Kind kind, const T& a, const T& b) const {
    switch (kind) {
      case Kind::add:
        return a + b;
      case Kind::subtract:
        return a - b;
      case Kind::multiply:
        return a * b;
      case Kind::divide:
        if (is_zero(b)) refuse_operand(formula_);
        return a / b;
      case Kind::max:
        return larger(a, b);
      case Kind::min:
        return -larger(-a, -b);
      default:
        return kind == Kind::power ? raised_to(a, b) : function_of(a, b);
    }
  }

  [[nodiscard]] T raised_to(const T& a, const T& b) const {
    if (is_zero(a) && ScalarTraits<T>::certainly_less(b, T(0))) refuse_operand(formula_);
    const Formula& stated = formula_.operands().back();
    if (stated.is_number() && denominator(stated.number()) == 1)
      return whole_power(a, numerator(stated.number()).convert_to<long>());
    if constexpr (requires { b.is_exact(); }) {
      const Rational exponent = b.midpoint();
      if (b.is_exact() && denominator(exponent) == 1 && abs(exponent) < INT32_MAX)
        return whole_power(a, numerator(exponent).convert_to<long>());
    }
    return is_zero(a) ? T(is_zero(b) ? 1 : 0) : function_of(a, b);
  }

  static T whole_power(const T& a, long exponent) {
    if (exponent < 0) return T(1) / whole_power(a, -exponent);
    if (exponent <= 1) return exponent == 1 ? a : T(1);
    const T rest = whole_power(a * a, exponent / 2);
    return exponent % 2 == 0 ? rest : T(rest * a);
  }

  [[nodiscard]] T function_of(const T& a, const T& b) const {
    if ((kind_ != Kind::exp && ScalarTraits<T>::certainly_less(a, T(0))) ||
        (kind_ == Kind::log && is_zero(a))) {
      refuse_operand(formula_);
    }
    if constexpr (std::is_same_v<T, Rational>) {
      return exact_function(formula_, a, b);
    } else {
      using std::exp;
      using std::log;
      using std::sqrt;
      if (kind_ == Kind::sqrt) return sqrt(a);
      if (kind_ == Kind::log) return log(a);
      return exp(kind_ == Kind::exp ? a : T(b * log(a)));
    }
  }

  Formula formula_;
  Kind kind_;
  std::vector<FormulaInScalar> operands_;
  std::vector<T> values_;
  std::size_t slot_ = kNoSlot;
  std::size_t count_ = 0;  ///< of operators, if it reads a list
};

/// For a formula that is evaluated once.
template <class T>
T value_of(const Formula& formula, const NamedValues<T>& values, std::size_t i = 0) {
  return FormulaInScalar<T>(formula, values)({}, i);
}

}  // namespace proxcheck
