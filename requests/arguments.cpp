#include "requests/arguments.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/format.h>

#include "io/text/strings.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck::requests {
namespace {

std::uint64_t as_whole(const std::string& name, std::string_view text, const Rational& value,
                       std::uint64_t least, std::uint64_t most) {
  if (denominator(value) != 1 || value < least || value > most) {
    throw InputError(
        fmt::format("{}: '{}' is not a whole number from {} to {}", name, text, least, most));
  }
  return numerator(value).convert_to<std::uint64_t>();
}

std::string label_of(const Value& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  if (const auto* number = std::get_if<Rational>(&value)) return exact_text(*number);
  if (const auto* table = std::get_if<TraceTable>(&value)) return (*table)->name;
  if (const auto* method = std::get_if<OwnMethod>(&value)) return (*method)->name + ".json";
  if (const auto* theorem = std::get_if<OwnTheorem>(&value)) return (*theorem)->name + ".json";
  const auto* point = std::get_if<ExactVector>(&value);
  if (point == nullptr) return "<in memory>";
  std::string list;
  for (const Rational& entry : *point) list += (list.empty() ? "" : ",") + exact_text(entry);
  return list;
}

}  // namespace

std::string text_in(const std::string& name, const Value& value) {
  if (!std::holds_alternative<std::string>(value) && !std::holds_alternative<Rational>(value)) {
    throw InputError(name + ": it does not take a value of that type");
  }
  return label_of(value);
}

Rational number_in(const std::string& name, std::string_view text) {
  try {
    return parse_number(text);
  } catch (const InputError& error) {
    throw InputError(name + ": " + error.what());
  }
}

std::vector<Rational> numbers_in(const std::string& name, std::string_view list) {
  std::vector<Rational> numbers(static_cast<std::size_t>(std::ranges::count(list, ',')) + 1);
  for (Rational& entry : numbers) {
    const std::string_view cell = list.substr(0, list.find(','));
    list.remove_prefix(std::min(cell.size() + 1, list.size()));
    entry = number_in(name, io::trimmed(cell));
  }
  return numbers;
}

std::uint64_t whole_in(const std::string& name, std::string_view text, std::uint64_t least,
                       std::uint64_t most) {
  return as_whole(name, text, number_in(name, text), least, most);
}

std::string shell_line(const std::vector<std::string>& words) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("_-+=:,./@").find(static_cast<char>(c)) != std::string_view::npos;
  };
  std::string line;
  for (const std::string& word : words) {
    if (!line.empty()) line += ' ';
    if (!word.empty() && std::ranges::all_of(word, is_plain)) {
      line += word;
      continue;
    }
    line += '\'';
    for (const char c : word) line += c == '\'' ? "'\\''" : std::string(1, c);
    line += '\'';
  }
  return line;
}

Arguments::Arguments(std::string command, Options options, Values values,
                     std::vector<std::string> words)
    : command_(std::move(command)),
      options_(std::move(options)),
      values_(std::move(values)),
      words_(std::move(words)) {
  std::erase_if(values_, [](const auto& entry) { return entry.second.empty(); });
  require_fit();
  if (words_.empty()) words_ = spelled_out();
}

void Arguments::require_fit() const {
  for (const auto& [name, given] : values_) {
    const auto option = std::ranges::find(options_, name, &Option::name);
    if (option == options_.end()) throw InputError(command_ + " has no option " + name);
    if (given.size() > 1 && !option->repeats() && !option->is_switch())
      throw InputError(name + ": it takes only one value");
  }
  for (const Option& option : options_) {
    if (option.is_required() && !has(option.name)) throw InputError(option.name + " is required");
  }
}

std::vector<std::string> Arguments::spelled_out() const {
  std::vector<std::string> words{"proxcheck", command_};
  std::vector<std::string> operands;
  for (const Option& option : options_) {
    for (const Value& value : values(option.name)) {
      if (option.is_operand()) {
        operands.push_back(label_of(value));
      } else {
        words.push_back(option.is_switch() ? option.name : option.name + '=' + label_of(value));
      }
    }
  }
  if (!operands.empty()) words.emplace_back("--");
  words.insert(words.end(), operands.begin(), operands.end());
  return words;
}

const std::vector<Value>& Arguments::values(const std::string& name) const {
  static const std::vector<Value> kNone;
  return has(name) ? values_.at(name) : kNone;
}

std::string Arguments::label(const std::string& name) const {
  return has(name) ? label_of(values(name).back()) : "";
}

std::vector<std::string> Arguments::all(const std::string& name) const {
  std::vector<std::string> texts;
  for (const Value& value : values(name)) texts.push_back(text_in(name, value));
  return texts;
}

std::optional<std::string> Arguments::text(const std::string& name) const {
  return has(name) ? std::optional(text_in(name, values(name).back())) : std::nullopt;
}

Rational Arguments::number(const std::string& name) const {
  const auto* value = held<Rational>(name);
  return value != nullptr ? *value : number_in(name, *text(name));
}

std::optional<Rational> Arguments::nonnegative(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  Rational value = number(name);
  if (value < 0) throw InputError(name + ": '" + *text(name) + "' is negative");
  return value;
}

std::optional<Rational> Arguments::positive(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  Rational value = number(name);
  if (value <= 0) throw InputError(name + ": '" + *text(name) + "' is not positive");
  return value;
}

std::optional<std::uint64_t> Arguments::whole(const std::string& name, std::uint64_t least,
                                              std::uint64_t most) const {
  if (!has(name)) return std::nullopt;
  return as_whole(name, *text(name), number(name), least, most);
}

}  // namespace proxcheck::requests
