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

Sample take_sample(LineReader& reader) {
  constexpr std::size_t kMostLines = 400;
  constexpr std::size_t kLeastLines = 4;
  Sample sample;
  std::size_t bytes = 0;
  reader.rewind();
  while (sample.lines.size() < (bytes < kMebibyte ? kMostLines : kLeastLines)) {
    const auto line = reader.next();
    if (!line) break;
    if (const auto comment = comment_text(*line)) {
      if (sample.comments.size() == kMostLines) sample.comments.erase(sample.comments.begin());
      sample.comments.push_back({reader.number(), std::string(comment->substr(0, kMebibyte / 8))});
    } else if (reader.number() == 1 && line->size() == 5 && line->starts_with("sep=") &&
               contains(kSeparators, line->back())) {
      sample.declared_separator = line->back();
    } else if (line->find_first_not_of(kSeparators) != std::string_view::npos) {
      sample.lines.push_back({reader.number(), std::string(*line)});
      bytes += line->size();
    }
  }
  reader.rewind();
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
