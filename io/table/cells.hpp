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

}  // namespace proxcheck::io
