#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/table/cells.hpp"
#include "io/table/row_reader.hpp"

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
Sample take_sample(RowReader rows, bool hash_rows);
inline Sample take_sample(LineReader& reader) { return take_sample(RowReader(reader), false); }

/// Whether the line starts as a comment does, but could be a row with a name such as #1.
bool may_be_hash_row(std::string_view line);

/// comment_text, but none for such a line if those are stated to be rows.
std::optional<std::string_view> table_comment(std::string_view line, bool hash_rows);

/// A line of the sample, in cells.
struct SampleRow {
  const SampleLine* line = nullptr;
  Cells cells{};
  std::size_t words = 0;
  std::size_t values = 0;  ///< cells that are neither words nor missing

  SampleRow(const SampleLine& source, char separator);

  /// A title, a header or a row of units.
  [[nodiscard]] bool is_text() const;
  /// Whether the values are 0, 1, 2, ..., as pandas names the columns of an array.
  [[nodiscard]] bool counts_from(std::size_t next) const;
};

bool first_column_counts(std::span<const SampleRow> rows, std::size_t next);

/// The separator that makes the most numbers and the least debris of the lines.
char likeliest_separator(const Sample& sample, std::optional<char> decimal);

/// Those that a file may use, in the order that settles a tie.
constexpr std::string_view kSeparators = ",\t;| ";

}  // namespace proxcheck::io
