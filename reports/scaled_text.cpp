#include "reports/scaled_text.hpp"

#include <fmt/format.h>

#include "src/multiprecision/number_text.hpp"

namespace proxcheck {

std::string scaled_text(const Integer& mantissa, long exponent, int digits, Rounding rounding) {
  if (mantissa == 0) return "0";
  const Rational rounded = round_to_digits(Rational(mantissa), digits, rounding);
  const long own = decimal_exponent(rounded);
  return fmt::format("{}e{}", decimal_text(rounded * power(10, -own), digits), own + exponent);
}

std::string brief_scaled(const ScaledEnclosure& value) {
  const auto text = [&](const Integer& mantissa, Rounding rounding) {
    constexpr int kDigits = 12;
    return scaled_text(mantissa, value.exponent, kDigits, rounding);
  };
  std::string lower = text(value.lower, Rounding::nearest);
  if (lower == text(value.upper, Rounding::nearest)) return lower;
  return fmt::format("[{}, {}]", text(value.lower, Rounding::down),
                     text(value.upper, Rounding::up));
}

}  // namespace proxcheck
