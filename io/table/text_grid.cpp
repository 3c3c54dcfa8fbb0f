#include "io/table/text_grid.hpp"

#include <algorithm>

#include "src/message_text.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck::io {

TextGrid::TextGrid(LineReader reader, const TableFormat& format, const CountKnownNames& known,
                   const Notice& notice)
    : reader_(std::move(reader)),
      layout_(detect_layout(reader_, format, known, notice)),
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
  reader_.rewind();
}

bool TextGrid::next() {
  while (const auto line = reader_.next()) {
    if (reader_.number() < layout_.first_row || comment_text(*line)) continue;
    if (!split_cells(*line, layout_.separator, cells_)) {
      reader_.fail("the quote that starts " + excerpt(cells_.back()) +
                   " is not closed on its line" +
                   std::string(reader_.is_unfinished() ? kSeemsCutOff : ""));
    }
    if (filled_width(cells_) == 0) continue;
    if (layout_.separator == ' ' && cells_.size() < width()) restore_empty_cells(*line);
    fit_to_layout();
    note_cut(*line);
    return true;
  }
  return false;
}

/// Blanks cannot show an empty cell, unless each one separates, or the row is a trace's start.
void TextGrid::restore_empty_cells(std::string_view line) {
  Cells strict;
  split_cells(line, ' ', strict, true);
  const bool x_comes_last =
      names().empty() || names().back().find_first_of("0123456789") != std::string::npos;
  if (strict.size() == width()) {
    cells_ = strict;
  } else if (reader_.number() == layout_.first_row && cells_.front() == "0" && x_comes_last) {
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
  if (!reader_.is_unfinished() || cells_.empty()) return;
  const bool open = cells_.back().data() + cells_.back().size() == line.data() + line.size();
  first_cut_ = cells_.size() - (open ? 1 : 0);
  if (reader_.number() == layout_.first_row) return;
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
