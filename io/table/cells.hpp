#pragma once

#include <string_view>
#include <vector>

namespace proxcheck::io {

using Cells = std::vector<std::string_view>;

/// Splits a line into cells without their padding and quotes, and drops a last " # remark".
/// A space as separator stands for any run of blanks, unless `every_space` is set.
/// False if a quote is not closed. It stops one cell past kMostColumns.
bool split_cells(std::string_view line, char separator, Cells& cells, bool every_space = false);

/// The number of cells up to the last that is not empty.
std::size_t filled_width(const Cells& cells);

/// The dots that NumPy and pandas print in place of most of a large table.
inline bool is_ellipsis(std::string_view cell) { return cell == "..." || cell == ".."; }

constexpr std::string_view kShortenedForPrint =
    "'...' shows that the table was shortened for printing; save all of it, with numpy.savetxt or "
    "to_csv";

}  // namespace proxcheck::io
