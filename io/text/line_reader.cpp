#include "io/text/line_reader.hpp"

#include <algorithm>

#include "io/limits.hpp"
#include "io/text/strings.hpp"
#include "src/error.hpp"

namespace proxcheck::io {
namespace {

/// A spreadsheet saves a failed formula as #N/A or the like. Such a row is data gone wrong.
bool starts_with_spreadsheet_error(std::string_view line) {
  const std::string_view cell = line.substr(0, line.find_first_of(",;|\t "));
  return is_one_of(cell, {"#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!"});
}

}  // namespace

LineReader::LineReader(InputFile file, const Notice& notice) : file_(std::move(file)) {
  constexpr std::size_t kSignature = 16;
  const auto refuse_foreign = [this](std::string_view bytes) {
    if (const auto advice = foreign_format(bytes)) file_.fail(std::string(*advice));
  };
  const std::string first_bytes = file_.read(0, kSignature);
  refuse_foreign(first_bytes);
  encoding_ = detect_encoding(first_bytes);
  if (encoding_.utf16) notice(name() + ": read as UTF-16");
  // A format that is text shows only now, if it has a byte-order mark.
  if (encoding_.mark_size > 0 || encoding_.utf16) refuse_foreign(start(kSignature));
}

void LineReader::rewind() {
  offset_ = encoding_.mark_size;
  buffer_.clear();
  used_ = 0;
  number_ = 0;
}

bool LineReader::fill() {
  buffer_.erase(0, used_);
  used_ = 0;
  const std::size_t kept = buffer_.size();
  const std::string bytes = file_.read(offset_, InputFile::kPiece);
  if (encoding_.utf16) {
    offset_ += append_utf16(bytes, encoding_.big_endian, bytes.size() < InputFile::kPiece, buffer_);
  } else {
    offset_ += bytes.size();
    buffer_ += bytes;
  }
  if (buffer_.find('\0', kept) != std::string::npos) {
    file_.fail("holds a zero byte, so it is not text in UTF-8 or UTF-16");
  }
  return !bytes.empty();
}

std::optional<std::string_view> LineReader::next() {
  const auto rest = [this] { return std::string_view(buffer_).substr(used_); };
  std::size_t length = 0;
  do {
    const std::string_view text = rest();
    while (length < text.size() && text[length] != '\n' && text[length] != '\r') ++length;
    if (length > kLongestLine) {
      throw InputError(place(number_ + 1) + ": the line is longer than the limit of " +
                       std::to_string(kLongestLine / kMebibyte) + " MiB");
    }
    // One byte past the line's end must be in sight, to tell CR from CR LF.
  } while (length + 1 >= rest().size() && fill());
  const std::string_view text = rest();
  if (text.empty()) return std::nullopt;
  used_ += std::min(text.size(), length + (text.substr(length).starts_with("\r\n") ? 2 : 1));
  ++number_;
  unfinished_ = length == text.size();
  return text.substr(0, length);
}

std::string LineReader::start(std::size_t most) {
  rewind();
  while (buffer_.size() < most && fill()) {
  }
  std::string text = std::move(buffer_);
  text.resize(std::min(text.size(), most));
  rewind();
  return text;
}

std::string LineReader::place(std::uint64_t line) const {
  return name() + ":" + std::to_string(line);
}

void LineReader::fail(const std::string& cause) const { throw InputError(place() + ": " + cause); }

std::optional<std::string_view> comment_text(std::string_view line) {
  line = trimmed(line);
  for (const std::string_view marker : {"#", "%", "//", "```"}) {
    if (line.starts_with(marker) && !starts_with_spreadsheet_error(line)) {
      return line.substr(marker.size());
    }
  }
  return std::nullopt;
}

std::string json_text_of(LineReader& reader) {
  std::string text;
  while (const auto line = reader.next()) text.append(comment_text(*line) ? "" : *line) += '\n';
  return text;
}

}  // namespace proxcheck::io
