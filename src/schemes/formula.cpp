#include "src/schemes/formula.hpp"

#include <algorithm>
#include <utility>

namespace proxcheck {
namespace {

using Polynomial = Formula::Polynomial;

template <class Key, class Value>
void add_entry(std::map<Key, Value>& entries, const Key& key, const Value& value) {
  if ((entries[key] += value) == 0) entries.erase(key);
}

Polynomial polynomial_sum(Polynomial a, const Polynomial& b) {
  for (const auto& [monomial, coefficient] : b) add_entry(a, monomial, coefficient);
  return a;
}

Polynomial polynomial_product(const Polynomial& a, const Polynomial& b) {
  Polynomial result;
  for (const auto& [left, left_coefficient] : a) {
    for (const auto& [right, right_coefficient] : b) {
      Formula::Monomial monomial = left;
      for (const auto& [name, exponent] : right) add_entry(monomial, name, exponent);
      add_entry(result, monomial, left_coefficient * right_coefficient);
    }
  }
  return result;
}

}  // namespace

Formula::Formula(const Rational& value) { add_entry(top_, {}, value); }

Formula::Formula(Polynomial top, Polynomial bottom) : top_(std::move(top)) {
  if (bottom.empty()) throw InputError("a formula divides by zero");
  if (bottom.size() > 1) {
    if (!top_.empty()) bottom_ = std::move(bottom);
    return;
  }
  // A single term is divided out, so that γ/γ is 1 in floating point too.
  Monomial inverse = bottom.begin()->first;
  for (auto& [name, exponent] : inverse) exponent = -exponent;
  top_ = polynomial_product(top_, {{inverse, 1 / bottom.begin()->second}});
}

Formula Formula::named(const std::string& name) {
  Formula formula = 0;
  formula.top_[{{name, 1}}] = 1;
  return formula;
}

bool Formula::mentions(const std::string& name) const {
  const auto has_name = [&](const auto& term) { return term.first.contains(name); };
  return std::ranges::any_of(top_, has_name) || std::ranges::any_of(bottom_, has_name);
}

Formula operator+(const Formula& a, const Formula& b) {
  if (a.bottom_ == b.bottom_) return {polynomial_sum(a.top_, b.top_), a.bottom_};
  return {
      polynomial_sum(polynomial_product(a.top_, b.bottom_), polynomial_product(b.top_, a.bottom_)),
      polynomial_product(a.bottom_, b.bottom_)};
}

Formula operator*(const Formula& a, const Formula& b) {
  return {polynomial_product(a.top_, b.top_), polynomial_product(a.bottom_, b.bottom_)};
}

Formula operator/(const Formula& a, const Formula& b) {
  return {polynomial_product(a.top_, b.bottom_), polynomial_product(a.bottom_, b.top_)};
}

}  // namespace proxcheck
