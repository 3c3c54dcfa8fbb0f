#include <algorithm>
#include <charconv>

#include "io/problem/data_set.hpp"
#include "io/table/text_grid.hpp"
#include "io/text/strings.hpp"
#include "src/message_text.hpp"

namespace proxcheck::io {
namespace {

struct DataColumns {
  std::size_t label = 0;
  std::vector<std::size_t> features;
};

std::vector<std::size_t> columns_named(const Grid& grid, std::string_view name, bool any_case) {
  std::vector<std::size_t> found;
  for (std::size_t c = 0; c < grid.names().size(); ++c) {
    if (any_case ? is_one_of(grid.names()[c], {name}) : grid.names()[c] == name) found.push_back(c);
  }
  return found;
}

/// The column with that name or, failing that, with that number from 1.
std::size_t find_column(const Grid& grid, const std::string& flag, std::string_view wanted) {
  const std::string start = grid.file_name() + ": " + flag + " " + excerpt(wanted);
  for (const bool any_case : {false, true}) {
    const auto found = columns_named(grid, wanted, any_case);
    if (found.size() == 1) return found.front();
    if (!found.empty()) throw InputError(start + " names several columns; give its number instead");
  }
  if (wanted == "first") return 0;
  if (wanted == "last") return grid.width() - 1;
  std::size_t number = 0;
  if (is_digits(wanted)) std::from_chars(wanted.data(), wanted.data() + wanted.size(), number);
  if (number >= 1 && number <= grid.width()) return number - 1;
  std::string names;
  for (const std::string& name : grid.names()) names += (names.empty() ? "" : ", ") + name;
  throw InputError(start + " is no column; give a number from 1 to " +
                   std::to_string(grid.width()) +
                   (names.empty() ? "" : " or one of " + printable(names, 200)));
}

/// Leaves out row names and remarks. Other text may be a category, which only the user can drop.
void leave_out_annotations(TextGrid& grid, std::vector<bool>& used, const Notice& notice) {
  grid.next();
  bool leading = true;
  for (std::size_t c = 0; c < grid.names().size(); ++c) {
    const std::string& name = grid.names()[c];
    leading = leading && is_unnamed(name);
    const bool remarks =
        is_one_of(name, {"remark", "remarks", "note", "notes", "comment", "comments"}) &&
        !looks_like_number(grid.text(c));
    if (!used[c] || !(leading || remarks)) continue;
    used[c] = false;
    notice(grid.file_name() + ": left out " + grid.column_name(c) + ", taken for " +
           (leading ? "row names" : "remarks"));
  }
  grid.rewind();
}

void report_label(const Grid& grid, const DataColumns& columns, const Notice& notice) {
  const auto rival = std::ranges::find_if(columns.features, [&grid](std::size_t c) {
    return !grid.names().empty() && is_one_of(grid.names()[c], {"label", "target", "class", "y"});
  });
  notice(grid.file_name() + ": took " + grid.column_name(columns.label) + " as the label" +
         (rival == columns.features.end() ? "" : ", and not " + grid.column_name(*rival)) +
         " (--label)");
}

DataColumns choose_columns(TextGrid& grid, const DataOptions& options, const Notice& notice) {
  std::vector<bool> used(grid.width(), true);
  for (const std::string& name : options.ignored) used[find_column(grid, "--ignore", name)] = false;
  DataColumns columns;
  if (options.label) {
    columns.label = find_column(grid, "--label", *options.label);
    used[columns.label] = false;
  }
  leave_out_annotations(grid, used, notice);
  for (std::size_t c = 0; c < grid.width(); ++c) {
    if (used[c]) columns.features.push_back(c);
  }
  if (!options.label && !columns.features.empty()) {
    columns.label = columns.features.back();
    columns.features.pop_back();
  }
  if (columns.features.empty()) {
    throw InputError(grid.file_name() +
                     ": needs a column for the label and at least one for features (if it has "
                     "them, see --separator)");
  }
  if (!options.label || is_digits(*options.label)) report_label(grid, columns, notice);
  return columns;
}

Rational read_data_cell(TextGrid& grid, std::size_t column) {
  const std::string_view text = grid.text(column);
  if (text == "0") return 0;
  try {
    return grid.exact(column);
  } catch (const InputError& error) {
    if (looks_like_number(text)) throw;
    throw InputError(
        std::string(error.what()) + "; to leave the column out, give --ignore " +
        std::to_string(column + 1) +
        (is_word(text) ? ", and to take its words for classes, --label" : "") +
        (grid.names().empty() ? " (or, if the first row names the columns, --header yes)" : ""));
  }
}

void add_table_row(TextGrid& grid, const DataColumns& columns, DataSet& data) {
  if (grid.row_width() != grid.width()) grid.fail_width(grid.row_width());
  Index feature = 0;
  for (const std::size_t column : columns.features) {
    Rational value = read_data_cell(grid, column);
    try {
      data.add_feature(feature++, std::move(value));
    } catch (const InputError& error) {
      grid.fail_cell(column, error.what());
    }
  }
  const std::string_view word = grid.text(columns.label);
  const bool named = data.has_classes() && is_word(word);
  Rational label = named ? Rational() : read_data_cell(grid, columns.label);
  try {
    if (named) return data.end_row_in_class(std::string(word));
    data.end_row(std::move(label));
  } catch (const InputError& error) {
    grid.fail_cell(columns.label, error.what());
  }
}

}  // namespace

void read_data_table(LineReader reader, const DataOptions& options, const Notice& notice,
                     DataSet& data) {
  const auto is_wanted = [&options](std::string_view name) {
    const auto matches = [name](std::string_view wanted) { return is_one_of(name, {wanted}); };
    return !is_digits(name) && ((options.label && matches(*options.label)) ||
                                std::ranges::any_of(options.ignored, matches));
  };
  const auto known = [&is_wanted](const Cells& names) {
    return static_cast<std::size_t>(std::ranges::count_if(names, is_wanted));
  };
  TextGrid grid(std::move(reader), options.format, known, notice);
  grid.require_certain_header();
  const DataColumns columns = choose_columns(grid, options, notice);
  const std::size_t first = columns.features.front();
  std::size_t rows = 0;
  bool counts_from_zero = true;
  bool counts_from_one = true;
  for (; grid.next(); ++rows) {
    add_table_row(grid, columns, data);
    counts_from_zero = counts_from_zero && grid.text(first) == std::to_string(rows);
    counts_from_one = counts_from_one && grid.text(first) == std::to_string(rows + 1);
  }
  grid.report_commented_row(notice);
  if (rows > 2 && (counts_from_zero || counts_from_one)) {
    notice(grid.file_name() + ": took " + grid.column_name(first) +
           " as a feature, though it counts the rows (--ignore)");
  }
}

}  // namespace proxcheck::io
