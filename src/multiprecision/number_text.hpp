#pragma once

#include <string>
#include <string_view>

#include "src/multiprecision/rational.hpp"

namespace proxcheck {

constexpr std::size_t kMostDigits = 100'000;
constexpr long kLargestExponent = 10'000;

/// Reads 3, -0.1, 1e-3, 22/7 or 0x1.8p-2 exactly: 0.1 is 1/10 and 010 is ten.
/// Anything else is an InputError that gives the cause; the caller adds the place.
Rational parse_number(std::string_view text);

/// "22/7" or "3".
std::string fraction_text(const Rational& x);

/// x rounded to so many significant digits, as "0.333" or "1.25e-40", without trailing zeros.
std::string decimal_text(const Rational& x, int digits, Rounding rounding = Rounding::nearest);

/// The shorter of the fraction and the terminating decimal. parse_number reads it back exactly.
std::string exact_text(const Rational& x);

/// For a reader: the exact text if it is short, or else "about" and a rounded value.
std::string short_text(const Rational& x);

}  // namespace proxcheck
