#include "src/schemes/quotient.hpp"

#include <algorithm>

namespace proxcheck {
namespace {

template <class Key, class Value>
void add_entry(std::map<Key, Value>& entries, const Key& key, const Value& value) {
  if ((entries[key] += value) == 0) entries.erase(key);
}

}  // namespace

Quotient::Quotient(const Rational& value) { add_entry(top_, {}, value); }

Quotient Quotient::unknown(const std::string& name) {
  Quotient quotient(0);
  quotient.top_[{{name, 1}}] = 1;
  return quotient;
}

std::optional<Rational> Quotient::constant() const {
  if (top_.empty()) return 0;
  const Rational ratio = top_.begin()->second / bottom_.begin()->second;
  const auto is_multiple = [&ratio](const auto& above, const auto& below) {
    return above.first == below.first && above.second == ratio * below.second;
  };
  return std::ranges::equal(top_, bottom_, is_multiple) ? std::optional(ratio) : std::nullopt;
}

Quotient Quotient::negated() const {
  Quotient negative = *this;
  for (auto& [monomial, coefficient] : negative.top_) coefficient = -coefficient;
  return negative;
}

std::optional<Quotient> Quotient::plus(const Quotient& other) const {
  const bool is_alike = bottom_ == other.bottom_;
  if (!is_alike && is_long_with(other)) return std::nullopt;
  Quotient sum =
      is_alike ? *this : Quotient(product(top_, other.bottom_), product(bottom_, other.bottom_));
  for (const auto& [monomial, coefficient] : is_alike ? other.top_ : product(other.top_, bottom_)) {
    add_entry(sum.top_, monomial, coefficient);
  }
  return sum;
}

std::optional<Quotient> Quotient::times(const Quotient& other) const {
  if (is_long_with(other)) return std::nullopt;
  return Quotient(product(top_, other.top_), product(bottom_, other.bottom_));
}

Quotient::Polynomial Quotient::product(const Polynomial& a, const Polynomial& b) {
  Polynomial result;
  for (const auto& [left, left_coefficient] : a) {
    for (const auto& [right, right_coefficient] : b) {
      Monomial monomial = left;
      for (const auto& [name, exponent] : right) add_entry(monomial, name, exponent);
      add_entry(result, monomial, Rational(left_coefficient * right_coefficient));
    }
  }
  return result;
}

bool Quotient::is_long_with(const Quotient& other) const {
  constexpr std::size_t kMostWork = 500;
  const auto length = [](const Quotient& quotient) {
    std::size_t total = 0;
    for (const Polynomial* polynomial : {&quotient.top_, &quotient.bottom_}) {
      for (const auto& [monomial, coefficient] : *polynomial) {
        total += 1 + monomial.size() / 4 + bit_size(coefficient) / 512;
      }
    }
    return total;
  };
  return length(*this) * length(other) > kMostWork;
}

}  // namespace proxcheck
