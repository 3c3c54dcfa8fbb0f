#include "io/table/row_reader.hpp"

#include <algorithm>

#include "io/limits.hpp"
#include "io/table/cells.hpp"
#include "io/text/number_cell.hpp"
#include "io/text/strings.hpp"
#include "src/error.hpp"

namespace proxcheck::io {
namespace {

struct RowToken {
  enum class Kind { end, open, close, cell } kind = Kind::end;
  std::string_view text{};
};

void skip_padding(std::string_view& rest) {
  rest.remove_prefix(std::min(rest.find_first_not_of(" \t\""), rest.size()));
}

/// Takes a bracket, or a cell with the comma after it. "array(" is a bracket, and "np.float64(1)"
/// is a cell.
RowToken take_token(std::string_view& rest) {
  using enum RowToken::Kind;
  skip_padding(rest);
  if (rest.empty() || rest.starts_with("# ")) return {};
  std::size_t length = std::min(rest.find_first_of(" \t\",[]()"), rest.size());
  RowToken::Kind kind = cell;
  if (rest.substr(length).starts_with('(')) {
    const bool opens = is_one_of(rest.substr(0, length), {"", "array", "np.array", "tensor"});
    if (opens) kind = open;
    length = std::min(opens ? length : rest.find(')'), rest.size() - 1) + 1;
  } else if (length == 0 && rest.front() != ',') {
    kind = rest.front() == '[' ? open : close;
    length = 1;
  }
  const RowToken token{kind, rest.substr(0, length)};
  rest.remove_prefix(length);
  skip_padding(rest);
  if (kind != open && rest.starts_with(',')) rest.remove_prefix(1);
  return token;
}

/// What a line holds, if it is read with its brackets.
struct LineShape {
  bool has_number = false;
  bool has_text = false;
  /// Nothing but numbers leads up to a list, and nothing follows it.
  bool opens_row = false;

  explicit LineShape(std::string_view line) {
    using enum RowToken::Kind;
    // Parentheses alone make a list only of a whole line: in accounts, (3) is a negative number.
    const bool tuple = trimmed(line).starts_with('(') && line.find(',') < line.find(')');
    const bool has_list = tuple || contains(line, '[');
    std::size_t depth = 0;
    bool closed = false;
    bool entered = false;
    for (RowToken token = take_token(line); token.kind != end; token = take_token(line)) {
      if (closed || (token.kind == close && depth == 0)) {
        opens_row = false;
        has_text = true;
        return;
      }
      if (token.kind == cell) note(token.text);
      if (token.kind == open) ++depth;
      if (!entered && depth > 0) opens_row = has_list && !has_text;
      if (token.kind == close) closed = --depth == 0;
      entered = entered || (depth > 0 && token.kind == cell);
    }
  }

  void note(std::string_view cell) {
    if (looks_like_number(cell)) {
      has_number = true;
    } else if (!is_missing(cell) && !is_ellipsis(cell) && !cell.starts_with("dtype=")) {
      has_text = true;
    }
  }
};

/// Whether the list is one cell of a table, under a name that is not the iterate's.
bool is_named_list(std::string_view header, std::string_view row) {
  return std::ranges::any_of(std::string_view(",\t "), [=](char separator) {
    Cells names;
    Cells cells;
    split_cells(header, separator, names);
    split_cells(row, separator, cells);
    return cells.size() > 1 && names.size() == cells.size() && cells.back().starts_with('[') &&
           !is_one_of(names.back().substr(0, 1), {"x"});
  });
}

}  // namespace

bool has_bracketed_rows(LineReader& lines) {
  constexpr int kMostTextLines = 20;
  bool found = false;
  std::string above;
  lines.rewind();
  for (int texts = 0; texts < kMostTextLines;) {
    const auto line = lines.next();
    if (!line) break;
    if (comment_text(*line) || trimmed(*line).empty()) continue;
    const LineShape shape(*line);
    if (!shape.has_text && (shape.has_number || shape.opens_row)) {
      found = shape.opens_row && !is_named_list(above, *line);
      break;
    }
    above = *line;
    ++texts;
  }
  lines.rewind();
  return found;
}

void RowReader::rewind() {
  lines_.rewind();
  number_ = 0;
  progress_ = {};
}

std::optional<std::string_view> RowReader::next() {
  if (brackets_) return next_in_brackets();
  const auto line = lines_.next();
  number_ = lines_.number();
  return line;
}

std::optional<std::string_view> RowReader::next_in_brackets() {
  using enum RowToken::Kind;
  row_.clear();
  closed_ = false;
  while (true) {
    const RowToken token = take_token(progress_.rest);
    if (token.kind == cell) add_cell(token.text);
    if (token.kind == open) open_bracket();
    if (token.kind == close && close_bracket()) return row_;
    if (token.kind != end) continue;
    const auto line = lines_.next();
    if (!line) break;
    const bool comment = comment_text(*line).has_value();
    const bool plain = progress_.depth == 0 && (comment || !LineShape(*line).opens_row);
    progress_.rest = comment || plain ? std::string_view() : *line;
    if (plain) {
      number_ = lines_.number();
      return comment ? *line : with_blanks(*line);
    }
  }
  if (progress_.depth == 0) return std::nullopt;
  throw InputError(lines_.place(progress_.opened_on) +
                   ": the bracket is never closed, so the file seems cut off");
}

/// A line outside the brackets, such as a header.
std::string_view RowReader::with_blanks(std::string_view line) {
  Cells cells;
  if (!contains(line, ',') || !split_cells(line, ',', cells)) return line;
  for (const std::string_view cell : cells) add_cell(cell);
  return row_;
}

void RowReader::open_bracket() {
  if (progress_.depth++ > 0) return;
  progress_.opened_on = lines_.number();
  ++progress_.outermost;
}

/// Whether that ends a row.
bool RowReader::close_bracket() {
  if (--progress_.depth == 0 && take_token(progress_.rest).kind != RowToken::Kind::end) {
    lines_.fail("the row goes on after its closing bracket");
  }
  closed_ = !row_.empty() && (progress_.depth == 0 || progress_.depth < row_depth_);
  if (!closed_) return false;
  // Otherwise each step's column vector, or its x and w, would pass for several steps.
  if (++progress_.rows > progress_.outermost && progress_.outermost > 1) {
    lines_.fail(
        "the file holds several lists of rows; print each row as one flat list, or all as one "
        "array");
  }
  return true;
}

void RowReader::add_cell(std::string_view cell) {
  if (progress_.depth > 0 && is_ellipsis(cell)) lines_.fail(std::string(kShortenedForPrint));
  if (cell.starts_with("dtype=")) return;
  if (row_.empty()) {
    number_ = lines_.number();
    row_depth_ = progress_.depth;
  } else {
    row_ += ' ';
  }
  row_ += cell.empty() ? "\"\"" : cell;
  if (row_.size() > kLongestLine) {
    throw InputError(lines_.place(number_) + ": the row is longer than the limit of " +
                     std::to_string(kLongestLine / kMebibyte) + " MiB; is its bracket closed?");
  }
}

}  // namespace proxcheck::io
