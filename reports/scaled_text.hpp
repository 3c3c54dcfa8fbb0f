#pragma once

#include <string>

#include "oracle/arithmetic/enclosure.hpp"

namespace proxcheck {

/// mantissa·10^exponent in scientific notation, without ever writing that number out.
std::string scaled_text(const Integer& mantissa, long exponent, int digits, Rounding rounding);

/// As `brief` shows an enclosure.
std::string brief_scaled(const ScaledEnclosure& value);

}  // namespace proxcheck
