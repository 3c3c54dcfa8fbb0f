#include "src/multiprecision/number_text.hpp"

#include <algorithm>
#include <cctype>
#include <limits>
#include <optional>
#include <utility>

#include "src/message_text.hpp"

namespace proxcheck {
namespace {

/// Boost's parsers reject "0.1", read "010" as 8 and accept "1/0".
class NumberParser {
 public:
  explicit NumberParser(std::string_view text) : text_(text), rest_(text) {}

  Rational parse() {
    if (text_.size() > kMostDigits)
      fail("has more than " + std::to_string(kMostDigits) + " digits");
    const bool negative = take_sign();
    Rational size = rest_.find('/') == std::string_view::npos ? positional() : quotient();
    if (!rest_.empty()) fail_syntax();
    if (negative) size.backend().negate();
    return size;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(excerpt(text_) + " " + cause);
  }

  [[noreturn]] void fail_syntax() const {
    fail("is not a number (write it like 3, -0.1, 1e-3, 22/7 or 0x1.8p-2)");
  }

  bool take(std::string_view choices) {
    if (rest_.empty() || choices.find(rest_.front()) == std::string_view::npos) return false;
    rest_.remove_prefix(1);
    return true;
  }

  bool take_sign() { return !take("+") && take("-"); }

  std::string take_digits(int base) {
    const auto* const end = std::ranges::find_if_not(rest_, [base](unsigned char c) {
      return (base == 16 ? std::isxdigit(c) : std::isdigit(c)) != 0;
    });
    std::string digits(rest_.begin(), end);
    rest_.remove_prefix(digits.size());
    return digits;
  }

  [[nodiscard]] Rational value_of(const std::string& digits, int base) const {
    if (digits.empty()) fail_syntax();
    Rational value;
    mpz_set_str(mpq_numref(value.backend().data()), digits.c_str(), base);
    return value;
  }

  Rational quotient() {
    const Rational top = value_of(take_digits(10), 10);
    if (!take("/")) fail_syntax();
    const Rational bottom = value_of(take_digits(10), 10);
    if (bottom == 0 && rest_.empty()) fail("divides by zero");
    return bottom == 0 ? bottom : top / bottom;
  }

  Rational positional() {
    const bool hexadecimal = rest_.starts_with("0x") || rest_.starts_with("0X");
    if (hexadecimal) rest_.remove_prefix(2);
    const int base = hexadecimal ? 16 : 10;
    const std::string whole = take_digits(base);
    const std::string part = take(".") ? take_digits(base) : "";
    Rational value = value_of(whole + part, base);
    const long scale = take(hexadecimal ? "pP" : "eE") ? exponent() : 0;
    multiply_by_power(value, hexadecimal ? 2 : 10,
                      scale - (hexadecimal ? 4 : 1) * std::ssize(part));
    return value;
  }

  /// In place, since a data file has millions of numbers and each temporary costs two allocations.
  static void multiply_by_power(Rational& whole_number, unsigned long base, long exponent) {
    if (whole_number == 0) return;
    mpq_ptr value = whole_number.backend().data();
    mpz_ui_pow_ui(mpq_denref(value), base, static_cast<unsigned long>(std::abs(exponent)));
    if (exponent < 0) return mpq_canonicalize(value);
    mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
    mpz_set_ui(mpq_denref(value), 1);
    mpz_realloc2(mpq_denref(value), 1);
  }

  long exponent() {
    const bool negative = take_sign();
    const Rational size = value_of(take_digits(10), 10);
    if (size > kLargestExponent) fail("has an exponent beyond " + std::to_string(kLargestExponent));
    return (negative ? -1 : 1) * numerator(size).convert_to<long>();
  }

  std::string_view text_;
  std::string_view rest_;
};

/// Nearly every number of a data file is like -12.345, and its fraction fits in machine words.
std::optional<Rational> short_decimal(std::string_view text) {
  using Word = unsigned long;
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (text.size() > std::numeric_limits<Word>::digits10 || text.empty() || text == ".") {
    return std::nullopt;
  }
  Word top = 0;
  Word bottom = 1;
  bool after_point = false;
  for (const char c : text) {
    if (c == '.' && !std::exchange(after_point, true)) continue;
    if (c < '0' || c > '9') return std::nullopt;
    top = 10 * top + static_cast<Word>(c - '0');
    if (after_point) bottom *= 10;
  }
  for (const Word prime : {Word{2}, Word{5}}) {
    for (; bottom % prime == 0 && top % prime == 0; bottom /= prime) top /= prime;
  }
  std::optional<Rational> value(std::in_place);
  mpq_set_ui(value->backend().data(), top, bottom);
  if (negative) value->backend().negate();
  return value;
}

}  // namespace

Rational parse_number(std::string_view text) {
  std::optional<Rational> value = short_decimal(text);
  return value ? std::move(*value) : NumberParser(text).parse();
}

std::string fraction_text(const Rational& x) { return x.str(); }

std::string decimal_text(const Rational& x, int digits, Rounding rounding) {
  if (x == 0) return "0";
  const Rational rounded = round_to_digits(x, digits, rounding);
  const long exponent = decimal_exponent(rounded);
  std::string text = numerator(abs(rounded) * power(10, digits - 1 - exponent)).str();
  text.erase(text.find_last_not_of('0') + 1);
  const auto point_after = [&text](std::size_t whole) {
    return text.size() > whole ? text.insert(whole, ".") : text.append(whole - text.size(), '0');
  };
  const std::string sign = x < 0 ? "-" : "";
  if (exponent < -5 || exponent > 20) return sign + point_after(1) + "e" + std::to_string(exponent);
  if (exponent >= 0) return sign + point_after(static_cast<std::size_t>(exponent) + 1);
  return sign + "0." + std::string(static_cast<std::size_t>(-exponent) - 1, '0') + text;
}

std::string exact_text(const Rational& x) {
  std::string quotient = fraction_text(x);
  if (x == 0 || std::abs(decimal_exponent(x)) > kLargestExponent) return quotient;
  const auto digits = static_cast<int>(quotient.size());
  if (round_to_digits(x, digits, Rounding::down) != x) return quotient;
  std::string decimal = decimal_text(x, digits);
  return decimal.size() < quotient.size() ? decimal : quotient;
}

std::string short_text(const Rational& x) {
  constexpr std::size_t kLongestExact = 40;
  constexpr int kDigits = 20;
  std::string exact = exact_text(x);
  return exact.size() <= kLongestExact ? exact : "about " + decimal_text(x, kDigits);
}

}  // namespace proxcheck
