#include "io/table/grid.hpp"

#include "io/text/line_reader.hpp"
#include "io/text/strings.hpp"
#include "src/message_text.hpp"

namespace proxcheck::io {

std::string Grid::column_name(std::size_t column) const {
  const bool named = !names().empty() && !names()[column].empty();
  return "column " + std::to_string(column + 1) +
         (named ? " (" + excerpt(names()[column]) + ")" : "");
}

void Grid::fail_cell(std::size_t column, const std::string& cause) const {
  throw InputError(place() + ": " + column_name(column) + ": " + cause +
                   std::string(may_be_cut(column) ? kSeemsCutOff : ""));
}

void Grid::fail_width(std::size_t cells) const {
  const std::string_view advice =
      cells < width() && may_be_cut(cells)
          ? kSeemsCutOff
          : " (if the row is right, see --separator, --decimal and --header)";
  throw InputError(place() + ": the row has " + counted(cells, "cell") + ", but the " +
                   (names().empty() ? "table" : "header") + " has " + counted(width(), "column") +
                   std::string(advice));
}

}  // namespace proxcheck::io
