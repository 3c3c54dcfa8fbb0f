#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/table/cells.hpp"
#include "io/text/line_reader.hpp"

namespace proxcheck::io {

struct SampleLine {
  std::uint64_t number = 0;
  std::string text;
};

/// The first lines of a file, from which its layout is judged.
struct Sample {
  std::vector<SampleLine> lines;           ///< neither empty nor comments
  std::vector<SampleLine> comments;        ///< without their markers
  std::optional<char> declared_separator;  ///< by Excel's first line, such as "sep=;"
};

/// Leaves the reader at the start of the file.
Sample take_sample(LineReader& reader);

/// The separator that makes the most numbers and the least debris of the lines.
char likeliest_separator(const Sample& sample, std::optional<char> decimal);

/// Those that a file may use, in the order that settles a tie.
constexpr std::string_view kSeparators = ",\t;| ";

}  // namespace proxcheck::io
