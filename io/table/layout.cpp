#include "io/table/layout.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <utility>

#include "io/limits.hpp"
#include "io/table/printed_frame.hpp"
#include "io/table/sample.hpp"
#include "io/text/number_cell.hpp"
#include "io/text/strings.hpp"
#include "src/error.hpp"
#include "src/message_text.hpp"

namespace proxcheck::io {
namespace {

class LayoutDetector {
 public:
  LayoutDetector(LineReader& reader, const TableFormat& format, const CountKnownNames& known,
                 const Notice& notice)
      : reader_(reader),
        format_(format),
        known_(known),
        notice_(notice),
        layout_{.separator = ' ', .brackets = has_bracketed_rows(reader)},
        sample_(take_sample(RowReader(reader, layout_.brackets), format.hash_rows == true)) {
    if (!layout_.brackets) {
      layout_.separator =
          format.separator ? *format.separator : likeliest_separator(sample_, format.decimal);
    }
    for (const SampleLine& line : sample_.lines) {
      rows_.emplace_back(line, layout_.separator);
      if (rows_.back().cells.size() > kMostColumns) {
        fail(rows_.back(), "more columns than the limit of " + std::to_string(kMostColumns));
      }
      if (filled_width(rows_.back().cells) == 0) rows_.pop_back();
    }
  }

  Layout detect() {
    if (rows_.empty()) fail_without_rows("is empty, or holds only comments");
    if (const auto damage = printing_damage(rows_); damage && layout_.separator == ' ') {
      reader_.file().fail(std::string(*damage));
    }
    measure_body();
    find_header();
    if (first_ == rows_.size()) {
      fail_without_rows("has no rows of numbers up to line " +
                        std::to_string(rows_.back().line->number));
    }
    layout_.first_row = rows_[first_].line->number;
    if (header_) {
      name_columns(rows_[*header_]);
    } else {
      layout_.width = body_width();
    }
    find_text_columns();
    remove_margin();
    report();
    return layout_;
  }

 private:
  [[noreturn]] void fail(const SampleRow& row, const std::string& cause) const {
    throw InputError(reader_.place(row.line->number) + ": " + cause);
  }

  [[noreturn]] void fail_without_rows(const std::string& cause) const {
    const bool doubt = std::ranges::any_of(sample_.comments, [](const SampleLine& comment) {
      return may_be_hash_row("#" + comment.text);
    });
    reader_.file().fail(cause +
                        (doubt ? "; if its rows start with #, give --hash-lines rows" : ""));
  }

  [[nodiscard]] std::span<const SampleRow> body() const { return std::span(rows_).subspan(first_); }

  /// Finds the usual width of a row with numbers, and how many words such a row usually holds.
  void measure_body() {
    std::map<std::size_t, std::size_t> rows_of_width;
    for (const SampleRow& row : rows_) {
      if (row.values == 0) continue;
      const std::size_t count = ++rows_of_width[row.cells.size()];
      if (std::pair(count, row.cells.size()) < std::pair(usual_rows_, usual_width_)) continue;
      usual_rows_ = count;
      usual_width_ = row.cells.size();
      usual_words_ = row.words;
    }
  }

  /// The usual width, less the columns that a separator at the end of every line leaves.
  [[nodiscard]] std::size_t body_width() const {
    std::size_t widest = 0;
    for (const SampleRow& row : body()) widest = std::max(widest, filled_width(row.cells));
    // With blanks for separators, a row that leaves cells empty comes out short, so the widest
    // rows show the width, unless one stands out from all the others.
    const bool widest_counts =
        layout_.separator == ' ' && (body().size() < 3 || usual_rows_ + 1 < body().size());
    return widest_counts || usual_width_ == 0 ? widest : std::min(widest, usual_width_);
  }

  [[nodiscard]] bool is_plain_data(const SampleRow& row) const {
    if (row.words + row.values == 0) return !row.is_text();
    return std::ranges::any_of(row.cells, looks_like_number) &&
           (row.words == 0 || (row.words <= usual_words_ && row.cells.size() == usual_width_));
  }

  /// Such as "Run 3", unless that could be a row with one bad cell.
  [[nodiscard]] bool is_title(const SampleRow& row) const {
    if (row.is_text()) return true;
    return is_word(row.cells.front()) &&
           (row.words > row.values || (row.words == row.values && 2 * row.words != body_width()));
  }

  /// R's write.table names every column but the first, which holds the row names.
  [[nodiscard]] bool omits_row_names(const SampleRow& row) const {
    if (filled_width(row.cells) + 1 != body_width()) return false;
    const bool quoted =
        rows_[first_].line->text.starts_with('"') && !rows_[first_].line->text.ends_with('"');
    // A printed pandas frame does so too, counting from 0, but so does a trace's k under a title.
    const bool counts =
        first_column_counts(body(), 1) || (known_(row.cells) > 0 && first_column_counts(body(), 0));
    return quoted || (layout_.separator != ',' && counts);
  }

  [[nodiscard]] bool may_be_header(const SampleRow& row) const {
    const std::size_t filled = row.words + row.values;
    const bool fits = filled_width(row.cells) == body_width() || omits_row_names(row);
    if (!row.is_text()) {
      const bool numbered = row.values > 1 && (row.counts_from(0) || row.counts_from(1));
      return fits && (numbered || known_(row.cells) > 0);
    }
    if (known_(row.cells) > 1) return true;
    if (layout_.separator == ' ') return fits;
    return 2 * filled > body_width() || (fits && row.cells.front().empty());
  }

  void find_header() {
    while (first_ < rows_.size() && !is_plain_data(rows_[first_])) ++first_;
    if (first_ == rows_.size()) return;
    if (format_.header != false && layout_.separator == ' ')
      frame_ = find_printed_frame(rows_, first_);
    if (frame_) {
      header_ = frame_->header;
      first_ = frame_->body;
      return;
    }
    if (format_.header != false) header_ = best_header();
    // Below the header, only text may be passed over. A row with a number in it is data.
    std::size_t start = header_ ? *header_ + 1 : 0;
    while (start < first_ && (header_ ? rows_[start].is_text() : is_title(rows_[start]))) ++start;
    first_ = start;
    if (!header_ && format_.header != false) consider_first_row();
  }

  [[nodiscard]] std::optional<std::size_t> best_header() const {
    std::optional<std::size_t> best;
    const auto rank = [this](std::size_t i) {
      return std::pair(known_(rows_[i].cells), rows_[i].words);
    };
    for (std::size_t i = 0; i < first_; ++i) {
      if (may_be_header(rows_[i]) && (!best || rank(i) >= rank(*best))) best = i;
    }
    return best;
  }

  /// The header may yet be in a comment, or be the first row with numbers.
  void consider_first_row() {
    const SampleRow& row = rows_[first_];
    const bool stated = format_.header == true;
    const bool numbered = !layout_.brackets && (row.words == 0 || row.values > 1) &&
                          row.counts_from(0) && body().size() > 1;
    if (find_commented_header(stated && !numbered)) return;
    const bool indexed = row.cells[0].empty() && first_column_counts(body().subspan(1), 0);
    if (stated || (numbered && (indexed || known_(row.cells) > 0))) {
      header_ = first_++;
    } else if (numbered &&
               row.words + row.values + (row.cells[0].empty() ? 1 : 0) == filled_width(row.cells)) {
      doubt_first_row(row);
    }
  }

  /// A short row such as 0,1 often starts the steps or the draws of a trace, which the caller
  /// knows.
  void doubt_first_row(const SampleRow& row) {
    layout_.header_doubt =
        reader_.place(row.line->number) + ": " + excerpt(row.line->text) +
        " may be data or the column names that pandas gives to an array; say which with --header "
        "no or --header yes (if only one of two files has a header, --header data or --header "
        "trace)";
    const auto starts_whole = [](const SampleRow& other) { return is_digits(other.cells[0]); };
    if (row.cells.size() > 2 || !std::ranges::all_of(body(), starts_whole)) {
      throw InputError(layout_.header_doubt);
    }
  }

  void name_columns(const SampleRow& header) {
    std::vector<std::string>& names = layout_.names;
    names.assign(header.cells.begin(), header.cells.end());
    names.resize(filled_width(header.cells));
    if (layout_.brackets && is_one_of(names.back(), {"x"})) {
      names.pop_back();
      const std::size_t width = body_width();
      for (std::size_t j = 1; names.size() < width; ++j) names.push_back("x" + std::to_string(j));
    } else if (frame_) {
      names.emplace(names.begin(), known_({frame_->index_name}) > 0 ? frame_->index_name : "");
    } else if (omits_row_names(header)) {
      names.emplace(names.begin());
    }
    layout_.width = names.size();
  }

  void find_text_columns() {
    layout_.text_columns.resize(layout_.width);
    for (const SampleRow& row : body()) {
      for (std::size_t c = 0; row.words > 0 && c < std::min(row.cells.size(), layout_.width); ++c) {
        if (is_word(row.cells[c])) layout_.text_columns[c] = true;
      }
    }
  }

  /// NumPy's savetxt writes its header as a comment, with whatever separator the user typed.
  bool find_commented_header(bool any_names) {
    const std::size_t width = body_width();
    for (const SampleLine& comment : sample_.comments) {
      if (comment.number > rows_[first_].line->number) break;
      for (const char separator : kSeparators) {
        const SampleRow row(comment, separator);
        const bool fits = row.is_text() && filled_width(row.cells) == width;
        if (!fits || !(any_names || known_(row.cells) > 0)) continue;
        layout_.names.assign(row.cells.begin(), row.cells.end());
        layout_.names.resize(width);
      }
    }
    return !layout_.names.empty();
  }

  void remove_margin() {
    const auto is_empty_at = [this](const SampleRow& row) {
      return layout_.margin >= row.cells.size() || row.cells[layout_.margin].empty();
    };
    while (layout_.margin + 1 < layout_.width && std::ranges::all_of(body(), is_empty_at) &&
           (layout_.names.empty() || layout_.names[layout_.margin].empty())) {
      ++layout_.margin;
    }
    layout_.width -= layout_.margin;
    if (layout_.names.empty()) return;
    layout_.names.erase(layout_.names.begin(),
                        layout_.names.begin() + static_cast<std::ptrdiff_t>(layout_.margin));
  }

  void report() const {
    for (std::size_t i = 0; i < first_; ++i) {
      if (header_ == i || (frame_ && i > frame_->header)) continue;
      notice_(reader_.place(rows_[i].line->number) + ": skipped " + excerpt(rows_[i].line->text) +
              ", which is not a row of numbers");
    }
    if (!format_.separator && !layout_.brackets && layout_.separator != ',' && layout_.width > 1) {
      notice_(reader_.name() + ": read with " + std::string(separator_name(layout_.separator)) +
              "s between cells (--separator)");
    }
    if (layout_.names.empty() && layout_.margin + layout_.width < usual_width_) {
      notice_(reader_.name() + ": left out the empty cells that end every row");
    }
    if (format_.header) return;
    if (layout_.names.empty()) {
      notice_(reader_.name() + ": found no header, so line " + std::to_string(layout_.first_row) +
              " is the first row (--header)");
    } else if (!header_) {
      notice_(reader_.name() + ": took the column names from a comment (--header)");
    } else if (!rows_[*header_].is_text()) {
      notice_(reader_.place(rows_[*header_].line->number) + ": took " +
              excerpt(rows_[*header_].line->text) + " for the header (--header)");
    }
  }

  LineReader& reader_;
  const TableFormat& format_;
  const CountKnownNames& known_;
  const Notice& notice_;
  Layout layout_;
  Sample sample_;
  std::vector<SampleRow> rows_;
  std::size_t usual_width_ = 0;
  std::size_t usual_rows_ = 0;
  std::size_t usual_words_ = 0;
  std::size_t first_ = 0;
  std::optional<std::size_t> header_;
  std::optional<PrintedFrame> frame_;
};

}  // namespace

Layout detect_layout(LineReader& reader, const TableFormat& format, const CountKnownNames& known,
                     const Notice& notice) {
  return LayoutDetector(reader, format, known, notice).detect();
}

bool is_unnamed(std::string_view name) { return name.empty() || name.starts_with("Unnamed: "); }

}  // namespace proxcheck::io
