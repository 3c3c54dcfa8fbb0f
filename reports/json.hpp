#pragma once

#include <optional>
#include <string>

#include <nlohmann/json.hpp>

#include "oracle/arithmetic/enclosure.hpp"
#include "src/multiprecision/instance.hpp"

namespace proxcheck {

using Json = nlohmann::ordered_json;

/// Indented, with a final newline. Bytes that are not UTF-8, as in a file name, become U+FFFD.
std::string json_text(const Json& document);

/// {"lower", "upper"} rounded outward, with "exact" if the value is a fraction of printable size.
Json quantity_json(const std::optional<Enclosure>& value);
Json quantity_json(const std::optional<Rational>& value);
Json scaled_quantity_json(const ScaledEnclosure& value);

/// A number that flags and problem files read back exactly, or null.
Json exact_json(const std::optional<Rational>& value);

/// Is there room for a matrix of each operator, which a problem file has?
bool fits_a_file(const Problem& problem);

/// A problem file. One that would not fit has its settings alone.
Json instance_json(const Instance& instance);

/// A hash of the problem and of all that is stated about it.
std::uint64_t fingerprint_of(const Instance& instance);

}  // namespace proxcheck
