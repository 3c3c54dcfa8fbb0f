#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace proxcheck::io {

struct Encoding {
  bool utf16 = false;  ///< else UTF-8, or any code page that extends ASCII
  bool big_endian = false;
  std::size_t mark_size = 0;  ///< bytes of the byte-order mark
};

Encoding detect_encoding(std::string_view start);

/// Appends the text as UTF-8. A stray surrogate or last byte becomes U+FFFD. Unless this is the
/// file's last piece, half of a pair at its end is left for the next. Returns the bytes used.
std::size_t append_utf16(std::string_view bytes, bool big_endian, bool last, std::string& out);

/// What a file that starts so is, and what to do about it, if it is of a well-known kind that is
/// not read.
std::optional<std::string_view> foreign_format(std::string_view start);

}  // namespace proxcheck::io
