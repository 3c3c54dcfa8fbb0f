#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "io/notice.hpp"
#include "io/text/encoding.hpp"
#include "io/text/input_file.hpp"

namespace proxcheck::io {

/// A text file as lines of UTF-8, whatever its byte-order mark and line ends.
class LineReader {
 public:
  LineReader(InputFile file, const Notice& notice);

  /// The next line without its end, valid until the next call.
  std::optional<std::string_view> next();
  void rewind();

  /// The first `most` bytes of the text. The next line is then the first again.
  std::string start(std::size_t most);

  [[nodiscard]] InputFile& file() { return file_; }
  [[nodiscard]] const std::string& name() const { return file_.name(); }
  /// Of the last line given, from 1.
  [[nodiscard]] std::uint64_t number() const { return number_; }
  /// Whether that line has no line end, as when the program that wrote it was killed.
  [[nodiscard]] bool is_unfinished() const { return unfinished_; }
  [[nodiscard]] std::string place(std::uint64_t line) const;
  [[nodiscard]] std::string place() const { return place(number_); }
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  bool fill();

  InputFile file_;
  Encoding encoding_;
  std::uint64_t offset_ = 0;
  std::string buffer_;
  std::size_t used_ = 0;
  std::uint64_t number_ = 0;
  bool unfinished_ = false;
};

/// What to add to a message about a fault at the end of an unfinished line.
constexpr std::string_view kSeemsCutOff =
    "; the line seems cut off, since the file ends in it without a line end";

/// The text after the marker, if the line is a comment: #, %, // or a Markdown fence.
std::optional<std::string_view> comment_text(std::string_view line);

/// All lines but comments, as which no line of JSON can start. Each leaves an empty line, to keep
/// the numbering.
std::string json_text_of(LineReader& reader);

}  // namespace proxcheck::io
