#include "io/text/compression.hpp"

#include <exception>
#include <memory>
#include <new>

#include <archive.h>

#include "io/text/strings.hpp"

namespace proxcheck::io {
namespace {

class Unpacker {
 public:
  explicit Unpacker(InputFile packed) : packed_(std::move(packed)) {
    archive* const reader = reader_.get();
    if (reader == nullptr) throw std::bad_alloc();
    // Any other answer means that libarchive would look for a program to do the work.
    if (archive_read_support_filter_gzip(reader) != ARCHIVE_OK ||
        archive_read_support_filter_bzip2(reader) != ARCHIVE_OK ||
        archive_read_support_filter_xz(reader) != ARCHIVE_OK) {
      packed_.fail("is compressed, and this libarchive lacks gzip, bzip2 or xz; unpack it");
    }
    archive_read_support_format_raw(reader);
    archive_read_support_format_empty(reader);
    if (archive_read_open(reader, this, nullptr, supply, nullptr) != ARCHIVE_OK ||
        archive_filter_code(reader, 0) == ARCHIVE_FILTER_NONE) {
      fail();
    }
    archive_entry* entry = nullptr;
    const int status = archive_read_next_header(reader, &entry);
    if (status == ARCHIVE_EOF) packed_.fail("is empty");
    if (status != ARCHIVE_OK) fail();
  }

  std::string next_piece() {
    std::string bytes(InputFile::kPiece, '\0');
    const la_ssize_t count = archive_read_data(reader_.get(), bytes.data(), bytes.size());
    if (count < 0 || read_error_) fail();
    bytes.resize(static_cast<std::size_t>(count));
    return bytes;
  }

 private:
  /// Called from C, which no exception may cross.
  static la_ssize_t supply(archive* /*reader*/, void* context, const void** bytes) {
    Unpacker& self = *static_cast<Unpacker*>(context);
    try {
      self.piece_ = self.packed_.read(self.offset_, InputFile::kPiece);
    } catch (...) {
      self.read_error_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
    self.offset_ += self.piece_.size();
    *bytes = self.piece_.data();
    return std::ssize(self.piece_);
  }

  [[noreturn]] void fail() const {
    if (read_error_) std::rethrow_exception(read_error_);
    packed_.fail(piece_.empty() ? "the compressed data stop too soon, so the file seems cut off"
                                : "the compressed data are damaged");
  }

  InputFile packed_;
  std::uint64_t offset_ = 0;
  std::string piece_;  ///< the last that libarchive asked for
  std::exception_ptr read_error_;
  std::unique_ptr<archive, int (*)(archive*)> reader_{archive_read_new(), archive_read_free};
};

}  // namespace

InputFile unpacked(InputFile file, std::uint64_t most) {
  const std::string start = file.read(0, 5);
  const bool bzip2 = start.starts_with("BZh") && start.size() > 3 && is_digit(start[3]);
  if (!bzip2 && !start.starts_with("\x1f\x8b") && start != "\3757zXZ") return file;
  const std::string name = file.name();
  const auto unpacker = std::make_shared<Unpacker>(std::move(file));
  return InputFile::of_stream([unpacker] { return unpacker->next_piece(); }, name, most);
}

}  // namespace proxcheck::io
