#include "io/table/cells.hpp"

#include <algorithm>

#include "io/limits.hpp"
#include "io/text/strings.hpp"

namespace proxcheck::io {
namespace {

/// The position of the quote that closes the one at `open`. A doubled quote is text.
std::size_t closing_quote(std::string_view line, std::size_t open) {
  std::size_t close = line.find('"', open + 1);
  while (close != std::string_view::npos && line.substr(close).starts_with("\"\"")) {
    close = line.find('"', close + 2);
  }
  return close;
}

std::string_view unquoted(std::string_view cell) {
  cell = trimmed(cell);
  const bool quoted = cell.starts_with('"') && closing_quote(cell, 0) == cell.size() - 1;
  return quoted ? trimmed(cell.substr(1, cell.size() - 2)) : cell;
}

std::string_view without_remark(std::string_view line) {
  const std::size_t last_quote = line.rfind('"');
  return line.substr(0, line.find(" # ", last_quote == std::string_view::npos ? 0 : last_quote));
}

}  // namespace

bool split_cells(std::string_view line, char separator, Cells& cells, bool every_space) {
  const bool runs = separator == ' ' && !every_space;
  const auto ends_cell = [=](char c) { return runs ? is_blank(c) : c == separator; };
  if (contains(line, '#')) line = without_remark(line);
  if (runs) line = trimmed(line);
  cells.clear();
  for (std::size_t start = 0; start <= line.size() && cells.size() <= kMostColumns;) {
    while (start < line.size() && is_blank(line[start]) && (runs || line[start] != separator)) {
      ++start;
    }
    std::size_t end = line.substr(start).starts_with('"') ? closing_quote(line, start) : start;
    if (end == std::string_view::npos) {
      cells.push_back(line.substr(start));
      return false;
    }
    while (end < line.size() && !ends_cell(line[end])) ++end;
    cells.push_back(unquoted(line.substr(start, end - start)));
    start = end + 1;
  }
  return true;
}

std::size_t filled_width(const Cells& cells) {
  std::size_t width = cells.size();
  while (width > 0 && cells[width - 1].empty()) --width;
  return width;
}

}  // namespace proxcheck::io
