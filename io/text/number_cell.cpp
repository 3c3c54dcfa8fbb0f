#include "io/text/number_cell.hpp"

#include <algorithm>
#include <charconv>

#include "io/text/strings.hpp"
#include "src/message_text.hpp"
#include "src/multiprecision/number_text.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck::io {
namespace {

constexpr auto kNowhere = std::string_view::npos;

std::string_view unsigned_part(std::string_view text) {
  return text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
}

bool is_hexadecimal(std::string_view text) {
  return is_one_of(unsigned_part(text).substr(0, 2), {"0x"});
}

/// Fortran drops the letter of an exponent with three digits: 5.7-100.
bool has_bare_exponent(std::string_view text) {
  if (text.size() < 6) return false;
  const std::size_t sign = text.size() - 4;
  return (text[sign] == '-' || text[sign] == '+') && is_digits(text.substr(sign + 1)) &&
         text[sign + 1] != '0' && text.find_first_of(".,") < sign &&
         text.find_first_not_of("0123456789.,", 1) == sign;
}

/// Undoes the habits of languages and word processors, other than the decimal mark.
std::string respelled(std::string_view cell) {
  if (is_one_of(cell, {"true", "false"})) return cell.size() == 4 ? "1" : "0";
  // NumPy 2 prints a scalar in a list as np.float64(0.5).
  if (const auto open = cell.find('(');
      cell.starts_with("np.") && cell.ends_with(')') && open != kNowhere) {
    cell = cell.substr(open + 1, cell.size() - open - 2);
  }
  std::string text;
  constexpr std::string_view kTypesetMinus = "\u2212";
  for (; !cell.empty(); cell.remove_prefix(cell.starts_with(kTypesetMinus) ? 3 : 1)) {
    text += cell.starts_with(kTypesetMinus) ? '-' : cell.front();
  }
  // Fortran writes 1.0D-3, and Julia 1.0f-3 and 1//3.
  const auto letter = text.find_first_of("dDf");
  if (letter != kNowhere && text.find_first_of(".,") < letter && !is_hexadecimal(text)) {
    text[letter] = 'e';
  }
  if (has_bare_exponent(text)) text.insert(text.size() - 4, "e");
  if (const auto slashes = text.find("//"); slashes != kNowhere) text.erase(slashes, 1);
  return text;
}

/// Whether the text is like 1,234 or 12,345,678, with `mark` between the groups.
bool is_grouped(std::string_view text, char mark) {
  text = unsigned_part(text);
  const std::size_t first = text.find(mark);
  if (first > 3 || !is_digits(text.substr(0, first)) || text.front() == '0') return false;
  for (text.remove_prefix(first); !text.empty(); text.remove_prefix(4)) {
    if (text.size() < 4 || text.front() != mark || !is_digits(text.substr(1, 3))) return false;
  }
  return true;
}

char other_mark(char mark) { return mark == '.' ? ',' : '.'; }

struct DoubleReading {
  double value = 0;
  bool whole_text = false;
  bool in_range = false;
};

DoubleReading read_double(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  DoubleReading reading;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, reading.value);
  reading.whole_text = stop == end && error != std::errc::invalid_argument;
  reading.in_range = error == std::errc();
  return reading;
}

}  // namespace

bool is_missing(std::string_view cell) {
  if (cell.empty()) return true;
  return !is_digit(cell.back()) &&
         is_one_of(cell, {"NA", "N/A", "<NA>", "None", "null", "missing", "nothing", "-"});
}

bool looks_like_number(std::string_view cell) {
  if (is_digits(cell)) return true;
  // parse_number will refuse it for its length, whatever the rest holds.
  if (cell.size() > kMostDigits) return is_digit(cell.front());
  std::string text = respelled(cell);
  if (text.ends_with(',') || text.starts_with(',')) return false;
  const auto last_mark = text.find_last_of(".,");
  if (last_mark != kNowhere) {
    const char mark = text[last_mark];
    if (is_grouped(text, mark)) return true;
    if (is_grouped(text.substr(0, last_mark), other_mark(mark))) std::erase(text, other_mark(mark));
    std::ranges::replace(text, ',', '.');
  }
  const std::string_view size = unsigned_part(text);
  if (const auto slash = size.find('/'); slash != kNowhere) {
    return is_digits(size.substr(0, slash)) && is_digits(size.substr(slash + 1));
  }
  if (is_hexadecimal(text))
    return size.find_first_not_of("0123456789abcdefABCDEF.pP+-", 2) == kNowhere;
  return read_double(text).whole_text;
}

bool is_word(std::string_view cell) {
  if (is_missing(cell) || looks_like_number(cell)) return false;
  return std::ranges::none_of(cell, is_digit) ||
         std::ranges::count_if(cell, is_letter) > (is_digit(cell.front()) ? 1 : 0);
}

LoggedNumber parse_logged_number(std::string_view text) {
  const DoubleReading reading = read_double(text);
  if (!reading.whole_text || text.size() > kMostDigits) {
    return {.value = round_to<double>(parse_number(text)), .exact = true};
  }
  LoggedNumber number{.value = reading.value};
  if (!std::isfinite(number.value)) return number;
  const std::size_t end = std::min({text.find('e'), text.find('E'), text.size()});
  const std::size_t point = std::min(text.find('.'), end);
  std::size_t first = 0;
  while (first < end && (text[first] == '0' || !is_digit(text[first]))) ++first;
  number.digits =
      std::max(static_cast<int>(end - first) - (first < point && point < end ? 1 : 0), 1);
  number.scientific = end < text.size();
  number.last_place = point < end ? -static_cast<int>(end - point - 1) : 0;
  if (end == text.size() && reading.in_range) return number;
  const DoubleReading exponent = read_double(end < text.size() ? text.substr(end + 1) : "0");
  if (!reading.in_range || !exponent.in_range || std::abs(exponent.value) > kLargestExponent) {
    // The exact parser refuses an exponent past the limit, and rounds the rest to 0 or infinity.
    number.value = round_to<double>(parse_number(text));
  }
  number.last_place += static_cast<int>(exponent.value);
  return number;
}

void NumberStyle::observe(std::string_view cell) {
  const auto last = cell.find_last_of(".,");
  if (mark_ || last == kNowhere || !looks_like_number(cell)) return;
  const char mark = cell[last];
  if (!is_grouped(respelled(cell), mark)) {
    mark_ = mark;
    groups_thousands_ = contains(cell, other_mark(mark));
  } else if (cell.find(mark) != last) {
    mark_ = other_mark(mark);
    groups_thousands_ = true;
  } else if (mark == '.') {
    saw_point_ = true;
  } else if (doubtful_.empty()) {
    doubtful_ = cell;
  }
}

void NumberStyle::conclude(const std::string& file, const Notice& notice) {
  if (is_in_doubt()) {
    throw InputError(file + ": the comma in " + excerpt(doubtful_) +
                     " may be a decimal mark or may group thousands; say which with "
                     "--decimal comma or --decimal point");
  }
  if (mark_ == ',' && !stated_) notice(file + ": read with decimal commas (--decimal)");
  mark_ = mark_.value_or('.');
}

std::string_view NumberStyle::standard(std::string_view cell) {
  const char mark = mark_.value_or('.');
  const auto is_plain = [](char c) {
    return is_digit(c) || c == '.' || c == '-' || c == '+' || lower_case(c) == 'e';
  };
  if (mark == '.' && std::ranges::all_of(cell, is_plain) && !has_bare_exponent(cell)) return cell;
  respelled_ = respelled(cell);
  if (contains(respelled_, other_mark(mark)) && looks_like_number(cell)) remove_grouping(cell);
  std::ranges::replace(respelled_, mark, '.');
  // What is no number goes back as written, for the message.
  return looks_like_number(cell) ? respelled_ : cell;
}

void NumberStyle::remove_grouping(std::string_view cell) {
  const char mark = mark_.value_or('.');
  const char grouping = other_mark(mark);
  const std::string whole = respelled_.substr(0, respelled_.find(mark));
  const std::string mark_name = mark == '.' ? "point" : "comma";
  const auto misfit = [&] {
    return excerpt(cell) + " does not fit the file's decimal " + mark_name;
  };
  if (!is_grouped(whole, grouping)) throw InputError(misfit() + " (--decimal)");
  if (whole != respelled_ || std::ranges::count(whole, grouping) > 1) groups_thousands_ = true;
  if (!stated_ && !groups_thousands_) {
    throw InputError(misfit() + "; if it groups thousands, give --decimal " + mark_name);
  }
  std::erase(respelled_, grouping);
}

}  // namespace proxcheck::io
