#include "io/trace_reader.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/limits.hpp"
#include "io/table/text_grid.hpp"
#include "io/text/compression.hpp"
#include "io/text/strings.hpp"
#include "io/trace/columns.hpp"
#include "io/trace/npy_grid.hpp"
#include "src/interruption.hpp"

namespace proxcheck {
namespace {

class GridTrace final : public TraceSource {
 public:
  GridTrace(std::unique_ptr<io::Grid> grid, io::TraceColumns columns, const Notice& notice)
      : grid_(std::move(grid)), columns_(std::move(columns)) {
    examine_first_row(notice);
    grid_->rewind();
  }

  bool next(TraceRow& row) override {
    InterruptionScope::check();
    if (!grid_->next()) return false;
    require_width();
    row.k = read_k();
    last_k_ = row.k;
    row.index = row.k == 0 ? std::nullopt : read_index();
    row.coin = row.k == 0 ? std::nullopt : read_coin(columns_.coin);
    row.more_coins.clear();
    for (const std::size_t column : columns_.more_coins) {
      if (row.k > 0) row.more_coins.push_back(read_coin(column));
    }
    row.batch = row.k == 0 ? std::vector<std::size_t>() : read_batch();
    read_gamma(row);
    read_x(row.x);
    return true;
  }

  void rewind() override {
    grid_->rewind();
    last_k_.reset();
  }

  [[nodiscard]] std::string place() const override { return grid_->place(); }

  [[nodiscard]] Numbering numbering() const override {
    return columns_.k ? Numbering::logged : Numbering::guessed;
  }

 private:
  /// Cells at the end may be left out where they would be empty: the x of a step that was not
  /// logged, or the draw of the start. Any other short row may have been cut off.
  void require_width() {
    const std::size_t cells = grid_->row_width();
    if (cells == grid_->width() || cells == columns_.width_before_x()) return;
    const bool has_all_x = columns_.x.empty() || std::ranges::max(columns_.x) < cells;
    if (!has_all_x || last_k_ || read_k() != 0) grid_->fail_width(cells);
  }

  void examine_first_row(const Notice& notice) {
    if (!grid_->next()) throw InputError(grid_->file_name() + ": has no rows of numbers");
    const bool has_draw =
        read_index() || !read_batch().empty() || (columns_.x.empty() && read_coin(columns_.coin));
    if (!columns_.k) {
      first_k_ = has_draw ? 1 : 0;
      notice(fmt::format("{}: has no k column, so the rows are numbered from {}: the first is {}",
                         grid_->file_name(), first_k_, has_draw ? "a step" : "the start"));
    } else if (has_draw && read_k() == 0) {
      if (columns_.x.empty()) {
        throw InputError(place() + ": row 0 is the start and has no draw; number the draws from 1");
      }
      notice(place() + ": row 0 is the start, so its draw is left out");
    }
  }

  /// Arrays of numbers have no empty cell, so NaN stands for one.
  std::optional<double> read_value(std::optional<std::size_t> column) {
    const auto cell = column ? grid_->logged(*column) : std::nullopt;
    return cell && !std::isnan(cell->value) ? std::optional(cell->value) : std::nullopt;
  }

  [[nodiscard]] std::uint64_t as_count(double value, std::size_t column) const {
    if (!io::is_count(value)) {
      grid_->fail_cell(
          column, fmt::format("{} is not a whole number from 0 to {}", value, io::kLargestCount));
    }
    return static_cast<std::uint64_t>(value);
  }

  std::uint64_t read_k() {
    if (!columns_.k) return last_k_ ? *last_k_ + 1 : first_k_;
    const auto value = read_value(columns_.k);
    if (!value) grid_->fail_cell(*columns_.k, "the step's number is missing");
    const std::uint64_t k = as_count(*value, *columns_.k);
    if (last_k_ && k <= *last_k_) {
      grid_->fail_cell(*columns_.k, fmt::format("k must increase, but {} follows {}", k, *last_k_));
    }
    return k;
  }

  /// Until the first row is known not to be the start, −1 stands for an empty cell too.
  std::optional<double> read_draw(std::optional<std::size_t> column) {
    const auto value = read_value(column);
    return value == -1.0 && !last_k_ ? std::nullopt : value;
  }

  std::optional<std::size_t> read_index() {
    const auto value = read_draw(columns_.index);
    if (!value || !columns_.index) return std::nullopt;
    return as_count(*value, *columns_.index);
  }

  std::vector<std::size_t> read_batch() {
    std::vector<std::size_t> batch;
    for (const std::size_t column : columns_.batch) {
      if (const auto value = read_draw(column)) batch.push_back(as_count(*value, column));
    }
    return batch;
  }

  std::optional<bool> read_coin(std::optional<std::size_t> column) {
    const auto value = read_draw(column);
    if (!value || !column) return std::nullopt;
    if (*value != 0 && *value != 1) {
      grid_->fail_cell(*column, fmt::format("a coin is 0 or 1, not {}", *value));
    }
    return *value == 1;
  }

  void read_gamma(TraceRow& row) {
    row.gamma.reset();
    if (!columns_.gamma || !read_value(columns_.gamma)) return;
    Rational gamma = grid_->exact(*columns_.gamma);
    if (gamma > 0) {
      row.gamma = std::move(gamma);
    } else if (row.k > 0) {
      grid_->fail_cell(*columns_.gamma, "a step size must be positive");
    }
  }

  void read_x(std::vector<LoggedNumber>& x) {
    x.clear();
    std::optional<std::size_t> missing;
    for (const std::size_t column : columns_.x) {
      if (const auto cell = grid_->logged(column)) {
        x.push_back(*cell);
      } else if (!missing) {
        missing = column;
      }
    }
    if (missing && !x.empty()) {
      grid_->fail_cell(*missing,
                       "the value is missing; a row gives all of x or none of it (pandas saves NaN "
                       "as an empty cell, unless it is given na_rep)");
    }
  }

  std::unique_ptr<io::Grid> grid_;
  io::TraceColumns columns_;
  std::uint64_t first_k_ = 0;
  std::optional<std::uint64_t> last_k_;
};

/// pandas keeps the row names when a frame is thinned out, so those that skip may be the steps.
void require_consecutive_row_names(io::TextGrid& grid) {
  if (grid.names().empty() || !io::is_unnamed(grid.names().front())) return;
  std::optional<double> last;
  for (std::size_t row = 0; row < io::kProfiledRows && grid.next() && io::is_digits(grid.text(0));
       ++row) {
    const double name = grid.logged(0).value_or(LoggedNumber{}).value;
    if (last && name > *last + 1) {
      grid.fail_cell(0, fmt::format("the row names jump from {} to {}; say whether they are the "
                                    "steps with --columns, as in --columns k,x or --columns skip,x",
                                    *last, name));
    }
    last = name;
  }
  grid.rewind();
}

}  // namespace

std::unique_ptr<TraceSource> open_trace(const std::string& path, Index dimension,
                                        const TableFormat& format, const Notice& notice) {
  return open_trace(io::InputFile::open(path, io::kLargestPipedTrace), dimension, format, notice);
}

std::unique_ptr<TraceSource> open_trace(io::InputFile file, Index dimension,
                                        const TableFormat& format, const Notice& notice) {
  const auto find_columns = [&](io::Grid& grid) {
    return io::find_trace_columns(grid, static_cast<std::size_t>(dimension), format, notice);
  };
  file = io::unpacked(std::move(file), io::kLargestPipedTrace);
  if (io::is_npy(file)) {
    auto grid = io::open_npy(std::move(file), notice);
    io::TraceColumns columns = find_columns(*grid);
    return std::make_unique<GridTrace>(std::move(grid), std::move(columns), notice);
  }
  auto grid = std::make_unique<io::TextGrid>(io::LineReader(std::move(file), notice), format,
                                             io::count_trace_names, notice);
  io::TraceColumns columns = find_columns(*grid);
  if (!columns.k && !columns.x.empty()) {
    grid->require_certain_header();
    if (format.columns.empty()) require_consecutive_row_names(*grid);
    // Nothing else would show that such a row was a step.
    if (!columns.index && !columns.coin) grid->keep_empty_rows();
  }
  return std::make_unique<GridTrace>(std::move(grid), std::move(columns), notice);
}

std::unique_ptr<TraceSource> open_trace(const std::shared_ptr<const io::ArrayTable>& table,
                                        Index dimension, const TableFormat& format,
                                        const Notice& notice) {
  auto grid = io::open_array(table);
  io::TraceColumns columns =
      io::find_trace_columns(*grid, static_cast<std::size_t>(dimension), format, notice);
  if (table->row_names_skip && !columns.k) {
    throw InputError(
        table->name +
        ": the row names skip; if they are the steps, name them k, or else reset them");
  }
  return std::make_unique<GridTrace>(std::move(grid), std::move(columns), notice);
}

}  // namespace proxcheck
