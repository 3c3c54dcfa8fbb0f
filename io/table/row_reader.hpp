#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "io/text/line_reader.hpp"

namespace proxcheck::io {

/// Whether the file's first row of numbers is printed in brackets, as in "3 1 [0.5 0.25]".
/// Leaves the reader at the start of the file.
bool has_bracketed_rows(LineReader& lines);

/// The rows of a table as text. Each is a line, unless the table is printed in brackets. A row then
/// goes on until the bracket around its first number closes, and is given with blanks between its
/// cells and without brackets.
class RowReader {
 public:
  explicit RowReader(LineReader& lines, bool brackets = false)
      : lines_(lines), brackets_(brackets) {}

  /// Valid until the next call.
  std::optional<std::string_view> next();
  void rewind();

  /// The line on which the last row starts.
  [[nodiscard]] std::uint64_t number() const { return number_; }
  /// Whether the file ends in that row, with neither a line end nor a closing bracket.
  [[nodiscard]] bool is_unfinished() const { return !closed_ && lines_.is_unfinished(); }

 private:
  /// How far the brackets have been read.
  struct Progress {
    std::string_view rest{};  ///< of the line
    std::size_t depth = 0;
    std::uint64_t opened_on = 0;  ///< the line of the outermost bracket
    std::uint64_t outermost = 0;  ///< how many such brackets there were
    std::uint64_t rows = 0;       ///< and how many rows in them
  };

  std::optional<std::string_view> next_in_brackets();
  std::string_view with_blanks(std::string_view line);
  void open_bracket();
  bool close_bracket();
  void add_cell(std::string_view cell);

  LineReader& lines_;
  bool brackets_;
  std::uint64_t number_ = 0;
  bool closed_ = false;
  Progress progress_;
  std::string row_;
  std::size_t row_depth_ = 0;  ///< of its first cell
};

}  // namespace proxcheck::io
