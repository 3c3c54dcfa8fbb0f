#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/notice.hpp"
#include "io/table/cells.hpp"
#include "io/table/grid.hpp"
#include "io/table_format.hpp"

namespace proxcheck::io {

/// Which column of a trace holds what.
struct TraceColumns {
  std::optional<std::size_t> k{};
  std::optional<std::size_t> index{};
  std::optional<std::size_t> coin{};
  std::optional<std::size_t> gamma{};
  std::vector<std::size_t> x{};  ///< in the order of the coordinates; none in a file of draws
  std::vector<std::size_t> batch{};
  std::vector<std::size_t> more_coins{};

  /// The first x column, if there is one and all the other roles stand before it.
  [[nodiscard]] std::optional<std::size_t> width_before_x() const;
};

/// Goes by the stated names, else by the header, else by what the first rows hold.
/// Leaves the grid at its start.
TraceColumns find_trace_columns(Grid& grid, std::size_t dimension, const TableFormat& format,
                                const Notice& notice);

/// Zero unless they are the greater part, since prose has words like "step" too.
std::size_t count_trace_names(const Cells& names);

/// Whether the value can be a k or an index.
bool is_count(double value);

/// How many rows show what a column holds.
constexpr std::size_t kProfiledRows = 10'000;

/// What to add to a message about a trace that seems too wide for an open dimension.
constexpr std::string_view kOpenDimensionAdvice =
    "; a LIBSVM file cannot show empty features at either end, so state --first-feature and "
    "--dimension";

/// For a grid without useful names: the columns from `first` on, judged by their first rows.
TraceColumns guess_trace_columns(Grid& grid, std::size_t first, std::size_t dimension,
                                 const Notice& notice, const TableFormat& format = {});

}  // namespace proxcheck::io
