#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/problem/memory_budget.hpp"

namespace proxcheck::io {

/// A JSON value that keeps each number's text, the order of keys, and repeated keys.
struct JsonValue {
  enum class Kind : std::uint8_t { null, boolean, number, string, array, object };

  Kind kind = Kind::null;
  std::uint32_t line = 0;  ///< from 1, if it was read from text
  std::string key{};       ///< within an object
  std::string text{};
  std::vector<JsonValue> items{};
  std::shared_ptr<const Rational> exact{};  ///< a number that never was text
};

/// Allows comments. An InputError gives `name` and the line.
JsonValue parse_json(std::string_view text, const std::string& name, MemoryBudget& budget);

}  // namespace proxcheck::io
