#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "io/table/sample.hpp"

// A data frame as pandas prints it, aligned with blanks:
//
//             0         1
//     k
//     0  2.0000 -1.000000
//
// The header has no name above the row names. Theirs, if they have one, is on the next line.
namespace proxcheck::io {

struct PrintedFrame {
  std::size_t header = 0;  ///< positions among the rows
  std::size_t body = 0;
  std::string_view index_name{};
};

/// The frame whose header is one of the rows up to `last`.
std::optional<PrintedFrame> find_printed_frame(std::span<const SampleRow> rows, std::size_t last);

/// Why the rows are not the whole table, if printing left out its middle columns or folded it.
std::optional<std::string_view> printing_damage(std::span<const SampleRow> rows);

}  // namespace proxcheck::io
