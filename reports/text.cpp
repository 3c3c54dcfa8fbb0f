#include <algorithm>

#include <fmt/format.h>

#include <proxcheck/reports/text.hpp>
#include <proxcheck/solvers/multiprecision/number_text.hpp>

namespace proxcheck {
namespace {

/// The length of the printable character that `text` starts with, or 0.
std::size_t printable_length(std::string_view text) {
  const auto byte = [&](std::size_t i) -> char32_t { return static_cast<unsigned char>(text[i]); };
  if (byte(0) < 0x80) return (byte(0) >= 0x20 && byte(0) != 0x7f) || byte(0) == '\n' ? 1 : 0;
  const std::size_t length = byte(0) >= 0xf0 ? 4 : byte(0) >= 0xe0 ? 3 : 2;
  if (byte(0) < 0xc2 || byte(0) > 0xf4 || text.size() < length) return 0;
  char32_t code = byte(0) & (0xffU >> (length + 1));
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xc0U) != 0x80) return 0;
    code = code << 6U | (byte(i) & 0x3fU);
  }
  const char32_t least = length == 2 ? 0xa0 : length == 3 ? 0x800 : 0x10000;
  const bool reserved = (code >= 0xd800 && code <= 0xdfff) || code == 0xfffe || code == 0xffff;
  return code >= least && code <= 0x10ffff && !reserved ? length : 0;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    out += length == 0 ? fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()))
                       : std::string(text.substr(0, length));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return out;
}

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

std::string verdict_line(Verdict verdict, const std::string& reason) {
  return fmt::format("{}{}{}\n", name_of(verdict), reason.empty() ? "" : ": ", reason);
}

}  // namespace proxcheck
