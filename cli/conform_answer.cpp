#include "cli/conform_answer.hpp"

#include <algorithm>
#include <limits>

#include <fmt/format.h>

#include "io/text/non_finite.hpp"
#include "io/text/number_cell.hpp"
#include "requests/arguments.hpp"
#include "src/message_text.hpp"

namespace proxcheck::cli {
namespace {

using JsonKind = io::JsonValue::Kind;

/// JavaScript writes null for whatever is not finite.
LoggedNumber coordinate_of(const io::JsonValue& value) {
  if (value.kind == JsonKind::null) return {.value = std::numeric_limits<double>::quiet_NaN()};
  if (value.kind != JsonKind::number && value.kind != JsonKind::string) {
    throw InputError("a coordinate is not a number");
  }
  return io::parse_logged_number(value.text);
}

std::vector<LoggedNumber> iterate_of(const io::JsonValue& row) {
  if (row.kind != JsonKind::array) throw InputError("it is not a list of numbers");
  std::vector<LoggedNumber> x;
  for (const io::JsonValue& value : row.items) x.push_back(coordinate_of(value));
  return x;
}

Answer malformed_answer(std::string why) { return {Answer::Kind::malformed, std::move(why)}; }

}  // namespace

AnswerLine::AnswerLine(std::string_view line) {
  const std::string name = "line";
  try {
    io::MemoryBudget budget;
    root_ = io::parse_json(io::with_non_finite_quoted(line), name, budget);
  } catch (const InputError& error) {
    throw InputError(std::string(error.what()).substr((name + ":1: ").size()));
  }
  const io::JsonValue* id = find("id");
  if (id == nullptr || id->kind != JsonKind::string) {
    throw InputError("not a JSON object with a string \"id\"");
  }
  id_ = id->text;
}

const io::JsonValue* AnswerLine::find(std::string_view key) const {
  const auto found = std::ranges::find(root_.items, key, &io::JsonValue::key);
  return found == root_.items.end() || found->kind == JsonKind::null ? nullptr : &*found;
}

Answer AnswerLine::answer() const {
  const io::JsonValue* rows = find("iterates");
  const io::JsonValue* why = find("unsupported");
  // Iterates are judged whatever else the line says.
  if (why != nullptr && (rows == nullptr || rows->items.empty())) {
    return {Answer::Kind::unsupported, printable(why->text, requests::kLongestRemark)};
  }
  if (rows == nullptr || rows->kind != JsonKind::array) {
    return malformed_answer(R"(the answer has neither a list "iterates" nor "unsupported")");
  }
  Answer answer{Answer::Kind::iterates};
  try {
    for (const io::JsonValue& row : rows->items) answer.iterates.push_back(iterate_of(row));
  } catch (const InputError& error) {
    return malformed_answer(fmt::format("iterate {}: {}", answer.iterates.size(), error.what()));
  }
  return answer;
}

}  // namespace proxcheck::cli
