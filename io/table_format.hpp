#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace proxcheck {

/// The settings that settle an ambiguous file. Whatever is empty is detected.
struct TableFormat {
  std::optional<char> separator{};  ///< --separator; a space stands for any run of blanks
  std::optional<char> decimal{};    ///< --decimal: '.' or ','
  std::optional<bool> header{};     ///< --header: whether a row names the columns
  /// --columns: the names of a trace's columns, in place of its header's. `x` stands for all the
  /// coordinates, and `skip` for a column to leave out.
  std::vector<std::string> columns{};
  /// Whether a trace's header may name one more coordinate than the dimension, as for a bias.
  bool spare_coordinate = false;
  /// --hash-lines: whether a line like #1,2,3 is a row, and not a comment.
  std::optional<bool> hash_rows{};
  /// Whether a trace may have more coordinates than the dimension, because the data file could not
  /// show its empty features.
  bool open_dimension = false;
  /// Whether a column that is wrongly taken for the coin would change the result.
  bool coin_matters = true;
};

// The flags' values. Anything else is an InputError that names the flag.

/// comma, semicolon, tab, space or bar, or the character itself.
char parse_separator(std::string_view text);
/// point or comma, or the character itself.
char parse_decimal_mark(std::string_view text);
/// yes or no.
bool parse_header_choice(std::string_view text);
/// The same for one of two files, "data" or "trace". The value may also name the one with a header.
bool parse_header_choice(std::string_view text, std::string_view file);
/// rows or comments.
bool parse_hash_lines(std::string_view text);
/// A list such as k,index,coin,x.
std::vector<std::string> parse_column_names(std::string_view text);

/// The word that parse_separator reads as this character.
std::string_view separator_name(char separator);

}  // namespace proxcheck
