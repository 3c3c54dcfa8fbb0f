#pragma once

#include <cerrno>
#include <cstdint>
#include <span>
#include <string_view>
#include <system_error>

#include <iconv.h>

namespace proxcheck {

/// The C library's converter from one encoding of text to another.
class Recoder {
 public:
  Recoder(const char* from, const char* to) : converter_(iconv_open(to, from)) {
    if (reinterpret_cast<std::intptr_t>(converter_) == -1) {
      throw std::system_error(errno, std::generic_category(), "text cannot be converted");
    }
  }
  Recoder(const Recoder&) = delete;
  Recoder& operator=(const Recoder&) = delete;
  ~Recoder() { iconv_close(converter_); }

  /// Takes characters from the front of `text` while they are well formed and fit into `room`.
  /// Returns the number of bytes written.
  std::size_t convert(std::string_view& text, std::span<std::byte> room) {
    char* from = const_cast<char*>(text.data());
    char* to = reinterpret_cast<char*>(room.data());
    std::size_t unread = text.size();
    std::size_t unused = room.size();
    iconv(converter_, &from, &unread, &to, &unused);
    text.remove_prefix(text.size() - unread);
    return room.size() - unused;
  }

 private:
  iconv_t converter_;
};

}  // namespace proxcheck
