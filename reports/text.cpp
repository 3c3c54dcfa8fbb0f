#include "reports/text.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "src/message_text.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck {

std::string table_text(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t c = 0; c < row.size(); ++c) widths[c] = std::max(widths[c], row[c].size());
  }
  std::string out;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t c = 0; c < row.size(); ++c) line += fmt::format("{:<{}}  ", row[c], widths[c]);
    out += line.erase(line.find_last_not_of(' ') + 1) + '\n';
  }
  return out;
}

std::string brief(const std::optional<Enclosure>& value) {
  constexpr int kDigits = 12;
  constexpr std::size_t kShortFraction = 32;
  if (!value) return "-";
  if (value->is_exact() && bit_size(value->lower) <= kShortFraction)
    return exact_text(value->lower);
  std::string lower = decimal_text(value->lower, kDigits);
  if (lower == decimal_text(value->upper, kDigits)) return lower;
  return fmt::format("[{}, {}]", decimal_text(value->lower, kDigits, Rounding::down),
                     decimal_text(value->upper, kDigits, Rounding::up));
}

std::string brief(const std::optional<Rational>& value) {
  return value ? brief(Enclosure{*value, *value}) : "-";
}

std::string brief_setting(const std::string& text) {
  try {
    return short_text(parse_number(text));
  } catch (const InputError&) {
    return printable(text);
  }
}

std::string verdict_line(Verdict verdict, const std::string& reason) {
  return fmt::format("{}{}{}\n", name_of(verdict), reason.empty() ? "" : ": ", reason);
}

}  // namespace proxcheck
