#include "io/table/grid.hpp"

#include "io/text/strings.hpp"
#include "src/message_text.hpp"

namespace proxcheck::io {

std::string Grid::column_name(std::size_t column) const {
  const bool named = !names().empty() && !names()[column].empty();
  return "column " + std::to_string(column + 1) +
         (named ? " (" + excerpt(names()[column]) + ")" : "");
}

void Grid::fail_cell(std::size_t column, const std::string& cause) const {
  throw InputError(place() + ": " + column_name(column) + ": " + cause);
}

void Grid::fail_width(std::size_t cells) const {
  throw InputError(place() + ": the row has " + counted(cells, "cell") + ", but the " +
                   (names().empty() ? "table" : "header") + " has " + counted(width(), "column") +
                   " (if the row is right, see --separator, --decimal and --header)");
}

}  // namespace proxcheck::io
