#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/limits.hpp"
#include "io/text/strings.hpp"
#include "io/trace/columns.hpp"

namespace proxcheck::io {
namespace {

/// k, index and coin.
constexpr std::size_t kMostGuessedRoles = 3;

/// In so few rows, a coordinate of a small example may well be whole.
constexpr std::size_t kFewRows = 3;

/// What a column could be, as far as the rows seen allow.
struct ColumnProfile {
  bool may_be_k = true;
  bool may_be_index = true;
  bool may_be_coin = true;
  std::size_t rows = 0;
  bool only_falls = true;  ///< or stays, and has no gap
  bool rests = false;      ///< its last two values are equal
  std::optional<double> last;

  /// The coordinate of an empty feature feels only the penalties, which pull it toward 0.
  [[nodiscard]] bool may_be_empty_feature() const { return only_falls && rests; }

  void observe(const std::optional<LoggedNumber>& cell) {
    const bool first_row = rows++ == 0;
    if (!cell || std::isnan(cell->value) || (first_row && cell->value == -1)) {
      may_be_k = only_falls = false;
      return;
    }
    const double value = cell->value;
    may_be_index = may_be_index && is_count(value);
    may_be_coin = may_be_coin && (value == 0 || value == 1);
    may_be_k = may_be_k && may_be_index && (!last || value > *last);
    only_falls = only_falls && (!last || value <= *last);
    rests = last == value;
    last = value;
  }
};

std::vector<ColumnProfile> profile_columns(Grid& grid, std::size_t first) {
  std::vector<ColumnProfile> profiles(std::min(grid.width() - first, kMostGuessedRoles));
  for (std::size_t row = 0; row < kProfiledRows && grid.next(); ++row) {
    for (std::size_t c = 0; c < profiles.size(); ++c) {
      profiles[c].observe(grid.logged(first + c));
    }
  }
  grid.rewind();
  return profiles;
}

/// Roles for exactly the `count` leading columns, in the order k, index, coin, if they fit.
std::optional<TraceColumns> fit_roles(const std::vector<ColumnProfile>& profiles, std::size_t first,
                                      std::size_t count) {
  if (count > profiles.size()) return std::nullopt;
  TraceColumns columns;
  std::size_t c = 0;
  if (c < count && profiles[c].may_be_k) columns.k = first + c++;
  if (c < count && profiles[c].may_be_index) columns.index = first + c++;
  if (c < count && profiles[c].may_be_coin) columns.coin = first + c++;
  return c == count ? std::optional(columns) : std::nullopt;
}

/// Under an open dimension: a draw that may be a coordinate, or a coordinate that may be a draw.
std::optional<std::size_t> doubtful_column(const TraceColumns& columns,
                                           const std::vector<ColumnProfile>& profiles,
                                           std::size_t first, const TableFormat& format) {
  if (!format.open_dimension || columns.x.empty()) return std::nullopt;
  for (const auto draw : {columns.index, format.coin_matters ? columns.coin : std::nullopt}) {
    if (draw && profiles[*draw - first].may_be_empty_feature()) return draw;
  }
  const std::size_t x = columns.x.front() - first;
  const bool may_be_draw = x < profiles.size() && profiles[x].may_be_index &&
                           !profiles[x].only_falls && profiles[x].rows > kFewRows;
  return may_be_draw ? std::optional(columns.x.front()) : std::nullopt;
}

std::string describe_guess(const TraceColumns& columns, std::size_t first) {
  std::vector<std::string_view> names(first, "skip");
  if (columns.k) names.emplace_back("k");
  if (columns.index) names.emplace_back("index");
  if (columns.coin) names.emplace_back("coin");
  if (!columns.x.empty()) names.emplace_back("x");
  return fmt::format("{}", fmt::join(names, ","));
}

}  // namespace

bool is_count(double value) {
  return value >= 0 && value <= static_cast<double>(kLargestCount) && value == std::floor(value);
}

TraceColumns guess_trace_columns(Grid& grid, std::size_t first, std::size_t dimension,
                                 const Notice& notice, const TableFormat& format) {
  const std::size_t width = grid.width() - first;
  const std::vector<ColumnProfile> profiles = profile_columns(grid, first);
  // Iterates are seldom all whole numbers, so a table that can be draws alone is taken for that.
  std::optional<TraceColumns> columns = fit_roles(profiles, first, width);
  if (columns && width == 1) columns = TraceColumns{.index = first};
  if ((!columns || !columns->index) && width >= dimension) {
    columns = fit_roles(profiles, first, width - dimension);
    for (std::size_t c = grid.width() - dimension; columns && c < grid.width(); ++c) {
      columns->x.push_back(c);
    }
  }
  if (!columns) {
    throw InputError(fmt::format(
        "{}: cannot tell what the {} hold: a row should be one step, with the problem's {} last; "
        "name the columns in a header or with --columns, as in --columns k,index,gamma,x; if x has "
        "a bias, check takes --bias{}",
        grid.file_name(), counted(width, "column"), counted(dimension, "coordinate"),
        format.open_dimension ? kOpenDimensionAdvice : ""));
  }
  if (const auto column = doubtful_column(*columns, profiles, first, format)) {
    throw InputError(
        fmt::format("{}: {} may or may not be a coordinate{}, or name the columns with --columns",
                    grid.file_name(), grid.column_name(*column), kOpenDimensionAdvice));
  }
  notice(grid.file_name() + ": took the columns as " + describe_guess(*columns, first) +
         " (--columns)");
  return *columns;
}

}  // namespace proxcheck::io
