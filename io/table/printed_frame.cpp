#include "io/table/printed_frame.hpp"

#include <algorithm>

#include "io/text/strings.hpp"

namespace proxcheck::io {
namespace {

bool heads_frame(const SampleRow& header, std::span<const SampleRow> body) {
  if (body.empty() || body.front().values == 0) return false;
  const std::string& above = header.line->text;
  const std::string& below = body.front().line->text;
  return header.cells.size() + 1 == body.front().cells.size() && is_blank(above.front()) &&
         !is_blank(below.front()) && (above.size() == below.size() || first_column_counts(body, 0));
}

}  // namespace

std::optional<PrintedFrame> find_printed_frame(std::span<const SampleRow> rows, std::size_t last) {
  for (std::size_t i = 0; i <= last && i + 1 < rows.size(); ++i) {
    if (!rows[i].is_text() && !rows[i].counts_from(0) && !rows[i].counts_from(1)) continue;
    const SampleRow& next = rows[i + 1];
    const bool named = next.cells.size() == 1 && next.is_text();
    const PrintedFrame frame{i, i + (named ? 2 : 1), named ? next.cells.front() : ""};
    if (heads_frame(rows[i], rows.subspan(frame.body))) return frame;
  }
  return std::nullopt;
}

std::optional<std::string_view> printing_damage(std::span<const SampleRow> rows) {
  const auto shortened = [](const SampleRow& row) {
    return std::ranges::any_of(row.cells, is_ellipsis);
  };
  if (2 * std::ranges::count_if(rows, shortened) > std::ssize(rows)) return kShortenedForPrint;
  if (std::ranges::any_of(rows, [](const SampleRow& row) { return row.cells.back() == "\\"; })) {
    return "'\\' shows that the table was folded for printing; save it with to_csv";
  }
  return std::nullopt;
}

}  // namespace proxcheck::io
