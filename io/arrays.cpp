#include "io/arrays.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/limits.hpp"
#include "io/problem/data_set.hpp"
#include "io/table/grid.hpp"
#include "io/text/number_cell.hpp"
#include "io/text/strings.hpp"
#include "src/multiprecision/number_text.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck::io {
namespace {

class ArrayGrid final : public Grid {
 public:
  explicit ArrayGrid(std::shared_ptr<const ArrayTable> table) : table_(std::move(table)) {
    const auto fail = [this](const std::string& cause) {
      throw InputError(table_->name + ": " + cause);
    };
    if (width() == 0 || table_->entries.size() == 0) fail("is empty");
    if (width() > kMostColumns)
      fail(fmt::format("has more columns than the limit of {}", kMostColumns));
    if (table_->entries.size() % width() != 0 || (!names().empty() && names().size() != width()))
      fail("its rows differ in length");
  }

  [[nodiscard]] const std::string& file_name() const override { return table_->name; }
  [[nodiscard]] std::size_t width() const override { return table_->width; }
  [[nodiscard]] std::size_t row_width() const override { return width(); }
  [[nodiscard]] const std::vector<std::string>& names() const override {
    return table_->column_names;
  }

  bool next() override {
    if (rows_read_ * width() == table_->entries.size()) return false;
    ++rows_read_;
    return true;
  }

  void rewind() override { rows_read_ = 0; }

  [[nodiscard]] std::string place() const override {
    return fmt::format("{}[{}]", file_name(), row());
  }

  std::optional<LoggedNumber> logged(std::size_t column) override try {
    return table_->entries.logged(row() * width() + column);
  } catch (const InputError& error) {
    fail_cell(column, error.what());
  }

  Rational exact(std::size_t column) override try {
    return table_->entries.exact(row() * width() + column);
  } catch (const InputError& error) {
    fail_cell(column, error.what());
  }

 private:
  [[nodiscard]] std::size_t row() const { return std::max<std::size_t>(rows_read_, 1) - 1; }

  std::shared_ptr<const ArrayTable> table_;
  std::size_t rows_read_ = 0;
};

void require_compressed_rows(const DataArrays& arrays) {
  const auto& starts = arrays.row_starts;
  if (starts.empty() || starts.front() != 0 || !std::ranges::is_sorted(starts) ||
      starts.back() != std::ssize(arrays.columns) ||
      arrays.columns.size() != arrays.features.size()) {
    throw InputError("X: its row pointers do not fit its entries");
  }
  if (starts.size() == 1) throw InputError("X: has no rows");
  if (arrays.labels.size() != starts.size() - 1) {
    throw InputError(fmt::format("y: has length {}, but X has {} rows", arrays.labels.size(),
                                 starts.size() - 1));
  }
}

void read_array_features(const DataArrays& arrays, std::size_t row, DataSet& data) {
  std::int64_t column = -1;
  try {
    for (std::int64_t at = arrays.row_starts[row]; at < arrays.row_starts[row + 1]; ++at) {
      const auto position = static_cast<std::size_t>(at);
      const std::int64_t last = std::exchange(column, arrays.columns[position]);
      if (column <= last || column >= arrays.dimension)
        throw InputError("the column is out of order or out of range");
      data.add_feature(column, arrays.features.exact(position));
    }
  } catch (const InputError& error) {
    throw InputError(fmt::format("X[{}, {}]: {}", row, column, error.what()));
  }
}

void read_array_label(const Entries& labels, std::size_t row, DataSet& data) try {
  const auto word = data.has_classes() ? labels.word(row) : std::nullopt;
  if (word) return data.end_row_in_class(*word);
  data.end_row(labels.exact(row));
} catch (const InputError& error) {
  throw InputError(fmt::format("y[{}]: {}", row, error.what()));
}

}  // namespace

std::size_t Entries::size() const {
  return std::visit([](const auto& entries) { return entries.size(); }, entries_);
}

Entries::Entry Entries::at(std::size_t position) const {
  Entry entry = std::visit([position](const auto& all) { return Entry(all[position]); }, entries_);
  const auto* text = std::get_if<std::string>(&entry);
  if (text == nullptr) return entry;
  return is_missing(trimmed(*text)) ? Entry() : Entry(std::string(trimmed(*text)));
}

std::optional<LoggedNumber> Entries::logged(std::size_t position) const {
  const Entry entry = at(position);
  if (const auto* binary = std::get_if<double>(&entry))
    return LoggedNumber{.value = *binary, .exact = true};
  if (const auto* number = std::get_if<Rational>(&entry))
    return LoggedNumber{.value = round_to<double>(*number), .exact = true};
  if (const auto* text = std::get_if<std::string>(&entry)) return parse_logged_number(*text);
  return std::nullopt;
}

Rational Entries::exact(std::size_t position) const {
  const Entry entry = at(position);
  if (const auto* binary = std::get_if<double>(&entry)) return to_rational(*binary);
  if (const auto* number = std::get_if<Rational>(&entry)) return *number;
  if (const auto* text = std::get_if<std::string>(&entry)) return parse_number(*text);
  throw InputError("the value is missing");
}

std::optional<std::string> Entries::word(std::size_t position) const {
  const Entry entry = at(position);
  const auto* text = std::get_if<std::string>(&entry);
  return text != nullptr && is_word(*text) ? std::optional(*text) : std::nullopt;
}

std::unique_ptr<Grid> open_array(std::shared_ptr<const ArrayTable> table) {
  return std::make_unique<ArrayGrid>(std::move(table));
}

void read_data_arrays(const DataArrays& arrays, DataSet& data) {
  require_compressed_rows(arrays);
  data.widen_to(arrays.dimension);
  for (std::size_t row = 0; row < arrays.labels.size(); ++row) {
    read_array_features(arrays, row, data);
    read_array_label(arrays.labels, row, data);
  }
}

}  // namespace proxcheck::io
