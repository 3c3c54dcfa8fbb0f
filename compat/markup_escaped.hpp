#pragma once

#include <string>
#include <string_view>

#include <fmt/format.h>

#include "src/message_text.hpp"

namespace proxcheck {

/// Text that stays text in XML, HTML and SVG, attributes included.
inline std::string markup_escaped(std::string_view text) {
  std::string out;
  for (const char c : printable_lines(text)) {
    const bool is_special = std::string_view("<>&\"'\n").find(c) != std::string_view::npos;
    out += is_special ? fmt::format("&#{};", int{c}) : std::string(1, c);
  }
  return out;
}

}  // namespace proxcheck
