#pragma once

#include "queries/experiments/result.hpp"

namespace proxcheck {

/// The similarity constant that §7 prints.
inline Rational printed_delta() { return fraction(53, 2); }

/// Each statement of §7, judged from the constants and curves.
std::vector<Finding> findings_of(const Reproduction& result);

}  // namespace proxcheck
