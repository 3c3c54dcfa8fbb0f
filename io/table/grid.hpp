#pragma once

#include <optional>
#include <string>
#include <vector>

#include "src/multiprecision/trace.hpp"

namespace proxcheck::io {

/// Rows of numbers, from text or from a binary array. A bad cell is an InputError with its place.
class Grid {
 public:
  Grid() = default;
  Grid(const Grid&) = delete;
  Grid& operator=(const Grid&) = delete;
  virtual ~Grid() = default;

  [[nodiscard]] virtual const std::string& file_name() const = 0;
  [[nodiscard]] virtual std::size_t width() const = 0;
  /// One for each column, or none.
  [[nodiscard]] virtual const std::vector<std::string>& names() const = 0;

  /// Moves to the next row. False at the end.
  virtual bool next() = 0;
  virtual void rewind() = 0;
  [[nodiscard]] virtual std::string place() const = 0;

  /// The cells that the row has, at most width(). Those after them read as missing.
  [[nodiscard]] virtual std::size_t row_width() const = 0;
  /// Empty if the cell is missing.
  virtual std::optional<LoggedNumber> logged(std::size_t column) = 0;
  virtual Rational exact(std::size_t column) = 0;

  /// "column 3 ('x1')", counting from 1.
  [[nodiscard]] std::string column_name(std::size_t column) const;
  /// Whether the file stops at this cell, or before it, with nothing to show that it is whole.
  [[nodiscard]] virtual bool may_be_cut(std::size_t /*column*/) const { return false; }
  [[noreturn]] void fail_cell(std::size_t column, const std::string& cause) const;
  [[noreturn]] void fail_width(std::size_t cells) const;
};

}  // namespace proxcheck::io
