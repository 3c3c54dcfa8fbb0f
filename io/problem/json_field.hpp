#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/problem/json_document.hpp"

namespace proxcheck::io {

/// A value with its path in a document. Asking for what it is not is an InputError that gives the
/// file, the line and the path.
class JsonField {
 public:
  JsonField(const JsonValue& root, const std::string& file, MemoryBudget& budget)
      : value_(&root), file_(&file), budget_(&budget) {}

  [[nodiscard]] bool is_null() const { return value_->kind == JsonValue::Kind::null; }
  [[nodiscard]] bool is_number() const { return value_->kind == JsonValue::Kind::number; }
  [[nodiscard]] bool is_object() const { return value_->kind == JsonValue::Kind::object; }
  [[nodiscard]] bool is_list() const { return value_->kind == JsonValue::Kind::array; }
  [[nodiscard]] bool is_string() const { return value_->kind == JsonValue::Kind::string; }
  [[nodiscard]] bool is_word(std::string_view word) const;
  [[nodiscard]] const std::string& string() const;
  [[nodiscard]] bool boolean() const;
  /// From a JSON number or a string.
  [[nodiscard]] Rational number() const;

  /// Of an array.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] JsonField item(std::size_t position) const;

  /// Refuses any other key, and a key given twice.
  void allow_keys(const std::vector<std::string_view>& keys) const;
  /// Of an object whose keys are the user's own. It refuses a key given twice, or too many.
  [[nodiscard]] std::vector<std::string> keys(std::size_t most) const;
  [[nodiscard]] std::optional<JsonField> find(std::string_view key) const;
  [[nodiscard]] JsonField at(std::string_view key) const;

  [[noreturn]] void fail(const std::string& cause) const;

  /// The result of `read`. An InputError from it gains this field's place.
  template <class Read>
  auto placed(Read read) const {
    try {
      return read();
    } catch (const InputError& error) {
      fail(error.what());
    }
  }

 private:
  [[nodiscard]] JsonField child(const JsonValue& value, const std::string& step) const;
  void require(JsonValue::Kind kind) const;

  const JsonValue* value_;
  const std::string* file_;
  MemoryBudget* budget_;
  std::string path_;
};

}  // namespace proxcheck::io
