#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "src/multiprecision/trace.hpp"

// Data and traces that a caller holds in memory. They mean what the same values in a file mean.
namespace proxcheck::io {

/// The entries of an array, row after row.
class Entries {
 public:
  /// Missing, a binary number, a fraction, or text as in a file's cell.
  using Entry = std::variant<std::monostate, double, Rational, std::string>;

  explicit Entries(std::vector<double> entries) : entries_(std::move(entries)) {}
  explicit Entries(std::vector<Entry> entries) : entries_(std::move(entries)) {}

  [[nodiscard]] std::size_t size() const;

  // An InputError from these gives the cause; the caller adds the place.
  [[nodiscard]] std::optional<LoggedNumber> logged(std::size_t position) const;
  [[nodiscard]] Rational exact(std::size_t position) const;
  /// The entry, if it is a word such as "spam".
  [[nodiscard]] std::optional<std::string> word(std::size_t position) const;

 private:
  [[nodiscard]] Entry at(std::size_t position) const;

  std::variant<std::vector<double>, std::vector<Entry>> entries_;
};

struct ArrayTable {
  std::string name;  ///< stands for it in messages
  std::size_t width;
  Entries entries;
  std::vector<std::string> column_names{};  ///< one for each column, or none
  bool row_names_skip = false;              ///< as those of a frame that was thinned out do
};

/// Features X in compressed sparse rows, and a label y for each row.
struct DataArrays {
  Index dimension;
  std::vector<std::int64_t> row_starts;  ///< in `columns` and `features`, and then their size
  std::vector<std::int64_t> columns;     ///< increasing within a row
  Entries features;
  Entries labels;
};

class DataSet;
class Grid;

std::unique_ptr<Grid> open_array(std::shared_ptr<const ArrayTable> table);
void read_data_arrays(const DataArrays& arrays, DataSet& data);

}  // namespace proxcheck::io
