#include "io/problem/json_field.hpp"

#include <algorithm>
#include <array>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/text/strings.hpp"
#include "src/message_text.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck::io {
namespace {

std::string json_kind_name(JsonValue::Kind kind) {
  constexpr std::array kNames{"null",     "true or false", "a number",
                              "a string", "a list",        "an object"};
  return kNames.at(static_cast<std::size_t>(kind));
}

}  // namespace

bool JsonField::is_word(std::string_view word) const {
  return value_->kind == JsonValue::Kind::string && value_->text == word;
}

const std::string& JsonField::string() const {
  require(JsonValue::Kind::string);
  return value_->text;
}

bool JsonField::boolean() const {
  require(JsonValue::Kind::boolean);
  return value_->text == "true";
}

Rational JsonField::number() const {
  if (value_->kind != JsonValue::Kind::string) require(JsonValue::Kind::number);
  return placed([this] {
    Rational value = value_->exact ? *value_->exact : parse_number(trimmed(value_->text));
    budget_->spend_on(value);
    return value;
  });
}

std::size_t JsonField::size() const {
  require(JsonValue::Kind::array);
  return value_->items.size();
}

JsonField JsonField::item(std::size_t position) const {
  return child(value_->items.at(position), "[" + std::to_string(position) + "]");
}

void JsonField::allow_keys(const std::vector<std::string_view>& keys) const {
  require(JsonValue::Kind::object);
  std::set<std::string_view> seen;
  for (const JsonValue& member : value_->items) {
    if (std::ranges::find(keys, member.key) == keys.end()) {
      child(member, "")
          .fail(fmt::format("unknown key {}; the keys here are {}", excerpt(member.key),
                            fmt::join(keys, ", ")));
    }
    if (!seen.insert(member.key).second) {
      child(member, "").fail("the key " + excerpt(member.key) + " is given twice");
    }
  }
}

std::vector<std::string> JsonField::keys(std::size_t most) const {
  require(JsonValue::Kind::object);
  if (value_->items.size() > most) fail(fmt::format("has more than the limit of {} keys", most));
  std::vector<std::string> all;
  for (const JsonValue& member : value_->items) all.push_back(member.key);
  allow_keys({all.begin(), all.end()});
  return all;
}

std::optional<JsonField> JsonField::find(std::string_view key) const {
  require(JsonValue::Kind::object);
  const auto member = std::ranges::find(value_->items, key, &JsonValue::key);
  if (member == value_->items.end()) return std::nullopt;
  return child(*member, (path_.empty() ? "" : ".") + std::string(key));
}

JsonField JsonField::at(std::string_view key) const {
  const auto member = find(key);
  if (!member) fail("the key " + excerpt(key) + " is missing");
  return *member;
}

void JsonField::fail(const std::string& cause) const {
  const std::string line = value_->line == 0 ? "" : ':' + std::to_string(value_->line);
  throw InputError(
      fmt::format("{}{}: {}{}{}", *file_, line, path_, path_.empty() ? "" : ": ", cause));
}

JsonField JsonField::child(const JsonValue& value, const std::string& step) const {
  JsonField field = *this;
  field.value_ = &value;
  field.path_ += step;
  return field;
}

void JsonField::require(JsonValue::Kind kind) const {
  if (value_->kind == kind) return;
  fail("expected " + json_kind_name(kind) + ", found " + json_kind_name(value_->kind));
}

}  // namespace proxcheck::io
