#include "io/table/sample.hpp"

#include <algorithm>
#include <limits>

#include "io/limits.hpp"
#include "io/text/number_cell.hpp"
#include "io/text/strings.hpp"

namespace proxcheck::io {
namespace {

/// Digits with a separator among them: several numbers that were not split.
bool is_debris(std::string_view cell) {
  const auto is_word_letter = [](char c) { return is_letter(c) && lower_case(c) != 'e'; };
  return cell.find_first_of(kSeparators) != std::string_view::npos &&
         std::ranges::count_if(cell, is_digit) > std::ranges::count_if(cell, is_word_letter);
}

long separator_score(const Sample& sample, char separator) {
  constexpr std::size_t kEnoughOfALine = 1U << 14U;
  long score = 0;
  Cells cells;
  for (const SampleLine& line : sample.lines) {
    split_cells(std::string_view(line.text).substr(0, kEnoughOfALine), separator, cells);
    long numbers = 0;
    long words = 0;
    for (const std::string_view cell : cells) {
      if (looks_like_number(cell)) {
        ++numbers;
      } else if (is_debris(cell)) {
        score -= 2;
      } else if (!is_missing(cell)) {
        ++words;
      }
    }
    // The numbers in a title say nothing of the table.
    if (words <= numbers || separator != ' ') score += numbers;
  }
  return score;
}

}  // namespace

bool may_be_hash_row(std::string_view line) {
  const auto text = comment_text(line);
  return text && std::ranges::any_of(*text, is_digit) && !is_blank(text->front());
}

std::optional<std::string_view> table_comment(std::string_view line, bool hash_rows) {
  return hash_rows && may_be_hash_row(line) ? std::nullopt : comment_text(line);
}

SampleRow::SampleRow(const SampleLine& source, char separator) : line(&source) {
  split_cells(source.text, separator, cells);
  for (const std::string_view cell : cells) {
    if (!is_missing(cell)) ++(is_word(cell) ? words : values);
  }
}

bool SampleRow::is_text() const {
  return values == 0 && (words > 0 || std::ranges::count(cells, "-") > 0);
}

bool SampleRow::counts_from(std::size_t next) const {
  return values > 0 && std::ranges::all_of(cells, [&next](std::string_view cell) {
           return cell.empty() || is_word(cell) || cell == std::to_string(next++);
         });
}

bool first_column_counts(std::span<const SampleRow> rows, std::size_t next) {
  return std::ranges::all_of(
      rows, [&next](const SampleRow& row) { return row.cells[0] == std::to_string(next++); });
}

Sample take_sample(RowReader rows, bool hash_rows) {
  constexpr std::size_t kMostLines = 400;
  constexpr std::size_t kLeastLines = 4;
  Sample sample;
  std::size_t bytes = 0;
  rows.rewind();
  while (sample.lines.size() < (bytes < kMebibyte ? kMostLines : kLeastLines)) {
    const auto line = rows.next();
    if (!line) break;
    if (const auto comment = table_comment(*line, hash_rows)) {
      if (sample.comments.size() == kMostLines) sample.comments.erase(sample.comments.begin());
      sample.comments.push_back({rows.number(), std::string(comment->substr(0, kMebibyte / 8))});
    } else if (rows.number() == 1 && line->size() == 5 && line->starts_with("sep=") &&
               contains(kSeparators, line->back())) {
      sample.declared_separator = line->back();
    } else if (line->find_first_not_of(kSeparators) != std::string_view::npos) {
      sample.lines.push_back({rows.number(), std::string(*line)});
      bytes += line->size();
    }
  }
  rows.rewind();
  return sample;
}

char likeliest_separator(const Sample& sample, std::optional<char> decimal) {
  if (sample.declared_separator) return *sample.declared_separator;
  const auto occurs = [&sample](char c) {
    return std::ranges::any_of(sample.lines,
                               [c](const auto& line) { return contains(line.text, c); });
  };
  char best = ',';
  long best_score = std::numeric_limits<long>::min();
  for (const char separator : kSeparators) {
    // Beside decimal commas, a comma can separate only quoted cells.
    if (separator == ',' && decimal == ',' && !occurs('"')) continue;
    const long score = separator_score(sample, separator);
    if (score > best_score) {
      best = separator;
      best_score = score;
    }
  }
  return best;
}

}  // namespace proxcheck::io
