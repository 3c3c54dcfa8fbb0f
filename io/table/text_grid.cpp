#include "io/table/text_grid.hpp"

#include <algorithm>

#include "io/table/sample.hpp"
#include "src/message_text.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck::io {

TextGrid::TextGrid(LineReader reader, const TableFormat& format, const CountKnownNames& known,
                   const Notice& notice)
    : reader_(std::move(reader)),
      layout_(detect_layout(reader_, format, known, notice)),
      rows_(reader_, layout_.brackets),
      hash_rows_(format.hash_rows),
      style_(format.decimal) {
  find_decimal_mark(notice);
}

void TextGrid::find_decimal_mark(const Notice& notice) {
  // Between commas, so many rows without a decimal comma leave no doubt worth a whole pass.
  constexpr std::uint64_t kEnoughRows = 1000;
  for (std::uint64_t row = 0; !style_.is_settled() && next(); ++row) {
    for (const std::string_view cell : cells_) style_.observe(cell);
    if (layout_.separator == ',' && row >= kEnoughRows && !style_.is_in_doubt()) break;
  }
  if (layout_.separator == ';' && style_.points_may_group()) {
    notice(reader_.name() +
           ": took the point in numbers like 1.234 for a decimal mark (--decimal)");
  }
  style_.conclude(reader_.name(), notice);
  rewind();
}

bool TextGrid::next() {
  while (const auto line = rows_.next()) {
    if (table_comment(*line, hash_rows_ == true)) {
      weigh_comment(*line);
      continue;
    }
    if (rows_.number() < layout_.first_row) continue;
    if (!split_cells(*line, layout_.separator, cells_)) {
      reader_.fail("the quote that starts " + excerpt(cells_.back()) +
                   " is not closed on its line" +
                   std::string(rows_.is_unfinished() ? kSeemsCutOff : ""));
    }
    if (filled_width(cells_) == 0 && !(keeps_empty_rows_ && is_empty_row(*line))) continue;
    if (std::ranges::all_of(cells_, is_ellipsis)) reader_.fail(std::string(kShortenedForPrint));
    if (layout_.separator == ' ' && cells_.size() < width()) restore_empty_cells(*line);
    fit_to_layout();
    note_cut(*line);
    return true;
  }
  return false;
}

/// pandas writes a row of NaN as its separators or, if it has one cell, as "".
bool TextGrid::is_empty_row(std::string_view line) const {
  const std::size_t cells = layout_.margin + width();
  return line == (cells == 1 ? "\"\"" : std::string(cells - 1, layout_.separator));
}

bool TextGrid::has_cells_of_a_row(std::string_view line) const {
  const std::vector<bool>& is_text = layout_.text_columns;
  Cells cells;
  split_cells(line, layout_.separator, cells);
  if (cells.size() < is_text.size() || filled_width(cells) > is_text.size()) return false;
  for (std::size_t c = 1; c < is_text.size(); ++c) {
    if (!is_text[c] && is_word(cells[c])) return false;
  }
  return std::any_of(cells.begin() + 1, cells.end(), looks_like_number);
}

/// No number starts with #, but a name may.
void TextGrid::weigh_comment(std::string_view line) {
  if (hash_rows_ == false || !has_cells_of_a_row(line)) return;
  if (may_be_hash_row(line) && layout_.text_columns.front()) {
    reader_.fail(
        excerpt(line) +
        " may be a row or a comment; say which with --hash-lines rows or --hash-lines comments");
  }
  if (!commented_row_.empty()) return;
  commented_row_ =
      place() + ": took " + excerpt(line) +
      ", and any line like it, for a comment, though it has the cells of a row " +
      (may_be_hash_row(line) ? "(--hash-lines)" : "(if it is one, put its first cell in quotes)");
}

void TextGrid::report_commented_row(const Notice& notice) const {
  if (!commented_row_.empty()) notice(commented_row_);
}

void TextGrid::require_certain_header() const {
  if (!layout_.header_doubt.empty()) throw InputError(layout_.header_doubt);
}

/// Blanks cannot show an empty cell, unless each one separates, or the row is a trace's start.
void TextGrid::restore_empty_cells(std::string_view line) {
  Cells strict;
  split_cells(line, ' ', strict, true);
  const bool x_comes_last =
      names().empty() || names().back().find_first_of("0123456789") != std::string::npos;
  if (strict.size() == width()) {
    cells_ = strict;
  } else if (rows_.number() == layout_.first_row && cells_.front() == "0" && x_comes_last) {
    cells_.insert(cells_.begin() + 1, width() - cells_.size(), {});
  }
}

void TextGrid::fit_to_layout() {
  const std::size_t margin = std::min(layout_.margin, cells_.size());
  const auto first = cells_.begin() + static_cast<std::ptrdiff_t>(margin);
  if (!std::all_of(cells_.begin(), first, [](std::string_view cell) { return cell.empty(); })) {
    reader_.fail("the row starts further left than those above it");
  }
  cells_.erase(cells_.begin(), first);
  if (filled_width(cells_) > width()) fail_width(filled_width(cells_));
  cells_.resize(std::min(cells_.size(), width()));
}

/// A short row may stand for a step that was not logged, and "-" for an empty cell, but not where
/// the file may have been cut.
void TextGrid::note_cut(std::string_view line) {
  first_cut_ = std::string::npos;
  if (!rows_.is_unfinished() || cells_.empty()) return;
  const bool open = cells_.back().data() + cells_.back().size() == line.data() + line.size();
  first_cut_ = cells_.size() - (open ? 1 : 0);
  if (rows_.number() == layout_.first_row) return;
  if (cells_.size() < width()) fail_width(cells_.size());
  if (open && cells_.back() == "-" && std::ranges::count(cells_, "-") == 1) {
    fail_cell(first_cut_, "'-' is not a number");
  }
}

std::optional<LoggedNumber> TextGrid::logged(std::size_t column) {
  if (is_missing(text(column))) return std::nullopt;
  try {
    LoggedNumber number = parse_logged_number(style_.standard(text(column)));
    number.cut = may_be_cut(column);
    return number;
  } catch (const InputError& error) {
    fail_cell(column, error.what());
  }
}

Rational TextGrid::exact(std::size_t column) {
  if (is_missing(text(column))) fail_cell(column, "the value is missing");
  try {
    return parse_number(style_.standard(text(column)));
  } catch (const InputError& error) {
    fail_cell(column, error.what());
  }
}

}  // namespace proxcheck::io
