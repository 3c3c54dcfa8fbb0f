#pragma once

#include "io/table/cells.hpp"
#include "io/table/grid.hpp"
#include "io/table/layout.hpp"
#include "io/table/row_reader.hpp"
#include "io/text/number_cell.hpp"

namespace proxcheck::io {

/// A table in a text file, read a row at a time.
class TextGrid final : public Grid {
 public:
  TextGrid(LineReader reader, const TableFormat& format, const CountKnownNames& known,
           const Notice& notice);

  [[nodiscard]] const std::string& file_name() const override { return reader_.name(); }
  [[nodiscard]] std::size_t width() const override { return layout_.width; }
  [[nodiscard]] const std::vector<std::string>& names() const override { return layout_.names; }

  bool next() override;
  void rewind() override { rows_.rewind(); }
  [[nodiscard]] std::string place() const override { return reader_.place(rows_.number()); }

  [[nodiscard]] std::size_t row_width() const override { return cells_.size(); }
  std::optional<LoggedNumber> logged(std::size_t column) override;
  Rational exact(std::size_t column) override;
  [[nodiscard]] bool may_be_cut(std::size_t column) const override { return column >= first_cut_; }

  [[nodiscard]] std::string_view text(std::size_t column) const {
    return column < cells_.size() ? cells_[column] : std::string_view();
  }

  /// From now on, a line of nothing but a row's separators is a row, and not an empty line.
  void keep_empty_rows() { keeps_empty_rows_ = true; }
  /// An InputError if the first row may be the header that pandas gives to an array.
  void require_certain_header() const;
  /// Tells of the first comment so far that has the cells of a row.
  void report_commented_row(const Notice& notice) const;

 private:
  [[nodiscard]] bool has_cells_of_a_row(std::string_view line) const;
  [[nodiscard]] bool is_empty_row(std::string_view line) const;
  void weigh_comment(std::string_view line);
  void restore_empty_cells(std::string_view line);
  void fit_to_layout();
  void note_cut(std::string_view line);
  void find_decimal_mark(const Notice& notice);

  LineReader reader_;
  Layout layout_;
  RowReader rows_;
  std::optional<bool> hash_rows_;
  bool keeps_empty_rows_ = false;
  std::string commented_row_;  ///< the notice about it
  NumberStyle style_;
  Cells cells_;
  std::size_t first_cut_ = std::string::npos;  ///< the first column that may not be whole
};

}  // namespace proxcheck::io
