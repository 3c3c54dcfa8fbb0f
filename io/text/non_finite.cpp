#include "io/text/non_finite.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

namespace proxcheck::io {

std::string with_non_finite_quoted(std::string_view line) {
  constexpr std::array<std::string_view, 10> kWords{"NaN",       "-NaN", "nan",  "-nan", "Infinity",
                                                    "-Infinity", "Inf",  "-Inf", "inf",  "-inf"};
  std::string json;
  for (bool in_string = false; !line.empty();) {
    const auto* word = std::ranges::find_if(kWords, [line](auto w) { return line.starts_with(w); });
    if (!in_string && word != kWords.end()) {
      json += fmt::format("\"{}\"", *word);
      line.remove_prefix(word->size());
      continue;
    }
    const std::string_view next = line.substr(0, in_string && line.front() == '\\' ? 2 : 1);
    if (next == "\"") in_string = !in_string;
    json += next;
    line.remove_prefix(next.size());
  }
  return json;
}

}  // namespace proxcheck::io
