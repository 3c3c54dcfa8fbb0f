#include "cli/command.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/format.h>

#include "src/multiprecision/number_text.hpp"

namespace proxcheck::cli {

Options joined(std::initializer_list<Options> groups) {
  Options all;
  for (const Options& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

Rational number_in(const std::string& name, std::string_view text) {
  try {
    return parse_number(text);
  } catch (const InputError& error) {
    throw InputError(name + ": " + error.what());
  }
}

std::uint64_t whole_in(const std::string& name, std::string_view text, std::uint64_t least,
                       std::uint64_t most) {
  const Rational value = number_in(name, text);
  if (denominator(value) != 1 || value < least || value > most) {
    throw InputError(
        fmt::format("{}: '{}' is not a whole number from {} to {}", name, text, least, most));
  }
  return numerator(value).convert_to<std::uint64_t>();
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

Arguments::Arguments(std::string command, Values values, std::vector<std::string> words)
    : command_(std::move(command)), values_(std::move(values)), words_(std::move(words)) {}

std::vector<std::string> Arguments::all(const std::string& name) const {
  return has(name) ? values_.at(name) : std::vector<std::string>{};
}

std::optional<std::string> Arguments::text(const std::string& name) const {
  return has(name) ? std::optional(values_.at(name).back()) : std::nullopt;
}

std::optional<Rational> Arguments::nonnegative(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  Rational value = number_in(name, *text(name));
  if (value < 0) throw InputError(name + ": '" + *text(name) + "' is negative");
  return value;
}

std::optional<Rational> Arguments::positive(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  Rational value = number_in(name, *text(name));
  if (value <= 0) throw InputError(name + ": '" + *text(name) + "' is not positive");
  return value;
}

std::optional<std::uint64_t> Arguments::whole(const std::string& name, std::uint64_t least,
                                              std::uint64_t most) const {
  return has(name) ? std::optional(whole_in(name, *text(name), least, most)) : std::nullopt;
}

}  // namespace proxcheck::cli
