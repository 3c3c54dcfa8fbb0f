#include "io/table_format.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "io/table/cells.hpp"
#include "io/text/strings.hpp"
#include "src/error.hpp"
#include "src/message_text.hpp"

namespace proxcheck {
namespace {

constexpr std::array<std::pair<char, std::string_view>, 5> kSeparatorNames{
    {{',', "comma"}, {';', "semicolon"}, {'\t', "tab"}, {' ', "space"}, {'|', "bar"}}};

}  // namespace

char parse_separator(std::string_view text) {
  for (const auto& [separator, name] : kSeparatorNames) {
    if (io::is_one_of(text, {name, {&separator, 1}})) return separator;
  }
  if (text == "\\t") return '\t';
  throw InputError("--separator: " + excerpt(text) + " is not comma, semicolon, tab, space or bar");
}

char parse_decimal_mark(std::string_view text) {
  if (io::is_one_of(text, {"point", "dot", "."})) return '.';
  if (io::is_one_of(text, {"comma", ","})) return ',';
  throw InputError("--decimal: " + excerpt(text) + " is not point or comma");
}

bool parse_header_choice(std::string_view text) {
  if (io::is_one_of(text, {"yes", "true"})) return true;
  if (io::is_one_of(text, {"no", "false"})) return false;
  throw InputError("--header: " + excerpt(text) + " is not yes, no, data or trace");
}

bool parse_header_choice(std::string_view text, std::string_view file) {
  return io::is_one_of(text, {"data", "trace"}) ? io::is_one_of(text, {file})
                                                : parse_header_choice(text);
}

bool parse_hash_lines(std::string_view text) {
  if (io::is_one_of(text, {"rows", "comments"})) return io::is_one_of(text, {"rows"});
  throw InputError("--hash-lines: " + excerpt(text) + " is not rows or comments");
}

std::vector<std::string> parse_column_names(std::string_view text) {
  io::Cells cells;
  if (!io::split_cells(text, ',', cells) || std::ranges::count(cells, "") != 0) {
    throw InputError("--columns: " + excerpt(text) + " is not a list such as k,index,coin,x");
  }
  return {cells.begin(), cells.end()};
}

std::string_view separator_name(char separator) {
  for (const auto& [known, name] : kSeparatorNames) {
    if (known == separator) return name;
  }
  return "separator";
}

}  // namespace proxcheck
