#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/notice.hpp"
#include "io/table/cells.hpp"
#include "io/table_format.hpp"
#include "io/text/line_reader.hpp"

namespace proxcheck::io {

/// Where a table stands in its file.
struct Layout {
  char separator = ',';
  std::uint64_t first_row = 0;       ///< the line on which the numbers start
  std::size_t margin = 0;            ///< empty columns on the left
  std::size_t width = 0;             ///< columns after those
  std::vector<std::string> names{};  ///< one for each column, or none without a header
  bool brackets = false;             ///< for a RowReader
  std::vector<bool> text_columns{};  ///< whether each holds words, the margin included
  /// The message for a caller to whom the first row, 0 or 0,1, is not plainly data.
  std::string header_doubt{};
};

/// How many of the names the caller expects. It tells a header from a title or a comment.
using CountKnownNames = std::function<std::size_t(const Cells&)>;

/// Every line above the first row that is neither header, comment nor empty gets a notice.
Layout detect_layout(LineReader& reader, const TableFormat& format, const CountKnownNames& known,
                     const Notice& notice);

/// The name that pandas or R gives to a column of row labels: none, or "Unnamed: 0".
bool is_unnamed(std::string_view name);

}  // namespace proxcheck::io
