#pragma once

#include <string>

#include "judge/result.hpp"
#include "reports/json.hpp"

// What `check` and `conform` both show of the trace judge's findings.
namespace proxcheck {

Json diagnosis_json(const Diagnosis& diagnosis);

/// An indented line with the flags that accept it, or nothing for a fault.
std::string acceptance_text(const Diagnosis& diagnosis);

/// Indented lines with the expected and the found iterate, each after a newline.
std::string comparison_text(const BadStep& step);

/// Indented lines with what went into the step.
std::string inputs_text(const BadStep& step);

/// A line that gives the precision and the digits that the allowance was derived from.
std::string format_text(const TraceFormat& format);

}  // namespace proxcheck
