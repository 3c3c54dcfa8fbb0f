#include "io/text/compression.hpp"

#include <memory>
#include <new>
#include <utility>

#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>

#include "io/text/strings.hpp"

// Each format is read by its makers' library. libarchive reads all three, but skips gzip's
// checksum.
namespace proxcheck::io {
namespace {

enum class Unpacking { goes_on, ended, damaged };

template <class Status>
Unpacking unpacking_of(Status status, Status fine, Status stuck, Status ended, Status no_memory) {
  if (status == no_memory) throw std::bad_alloc();
  if (status == ended) return Unpacking::ended;
  return status == fine || status == stuck ? Unpacking::goes_on : Unpacking::damaged;
}

struct Gzip : z_stream {
  bool start() { return inflateInit2(this, 16 + MAX_WBITS) == Z_OK; }
  void stop() { inflateEnd(this); }
  Unpacking step() {
    return unpacking_of(inflate(this, Z_NO_FLUSH), Z_OK, Z_BUF_ERROR, Z_STREAM_END, Z_MEM_ERROR);
  }
};

struct Bzip2 : bz_stream {
  bool start() { return BZ2_bzDecompressInit(this, 0, 0) == BZ_OK; }
  void stop() { BZ2_bzDecompressEnd(this); }
  Unpacking step() {
    return unpacking_of(BZ2_bzDecompress(this), BZ_OK, BZ_OK, BZ_STREAM_END, BZ_MEM_ERROR);
  }
};

struct Xz : lzma_stream {
  bool start() { return lzma_stream_decoder(this, UINT64_MAX, 0) == LZMA_OK; }
  void stop() { lzma_end(this); }
  Unpacking step() {
    return unpacking_of(lzma_code(this, LZMA_RUN), LZMA_OK, LZMA_BUF_ERROR, LZMA_STREAM_END,
                        LZMA_MEM_ERROR);
  }
};

/// A file may hold several compressed parts, as appending to it leaves them.
template <class Codec>
class Unpacker {
 public:
  explicit Unpacker(InputFile packed) : packed_(std::move(packed)) {}
  Unpacker(const Unpacker&) = delete;
  Unpacker& operator=(const Unpacker&) = delete;
  ~Unpacker() {
    if (in_part_) codec_.stop();
  }

  std::string next_piece() {
    std::string bytes(InputFile::kPiece, '\0');
    std::size_t count = 0;
    while (count == 0 && (in_part_ || start_part())) {
      const bool has_input = refill();
      count = unpack_into(bytes);
      if (count == 0 && in_part_ && !has_input) {
        packed_.fail("the compressed data stop too soon, so the file seems cut off");
      }
    }
    bytes.resize(count);
    return bytes;
  }

 private:
  /// False at the end of the file.
  bool refill() {
    if (used_ == input_.size()) {
      offset_ += std::exchange(used_, 0);
      input_ = packed_.read(offset_, InputFile::kPiece);
    }
    return !input_.empty();
  }

  /// False if only padding is left.
  bool start_part() {
    while (refill() && input_[used_] == '\0') ++used_;
    if (input_.empty()) return false;
    codec_ = {};
    if (!codec_.start()) throw std::bad_alloc();
    return in_part_ = true;
  }

  std::size_t unpack_into(std::string& bytes) {
    codec_.next_in = reinterpret_cast<decltype(codec_.next_in)>(input_.data() + used_);
    codec_.avail_in = static_cast<unsigned>(input_.size() - used_);
    codec_.next_out = reinterpret_cast<decltype(codec_.next_out)>(bytes.data());
    codec_.avail_out = static_cast<unsigned>(bytes.size());
    const Unpacking state = codec_.step();
    if (state == Unpacking::damaged) packed_.fail("the compressed data are damaged");
    used_ = input_.size() - codec_.avail_in;
    const std::size_t count = bytes.size() - codec_.avail_out;
    in_part_ = state == Unpacking::goes_on;
    if (!in_part_) codec_.stop();
    return count;
  }

  InputFile packed_;
  std::uint64_t offset_ = 0;  ///< of the input in the file
  std::string input_;
  std::size_t used_ = 0;
  Codec codec_{};
  bool in_part_ = false;
};

template <class Codec>
InputFile unpacked_with(InputFile file, std::uint64_t most) {
  const std::string name = file.name();
  const auto unpacker = std::make_shared<Unpacker<Codec>>(std::move(file));
  return InputFile::of_stream([unpacker] { return unpacker->next_piece(); }, name, most);
}

}  // namespace

InputFile unpacked(InputFile file, std::uint64_t most) {
  const std::string start = file.read(0, 5);
  if (start.starts_with("\x1f\x8b")) return unpacked_with<Gzip>(std::move(file), most);
  if (start == "\3757zXZ") return unpacked_with<Xz>(std::move(file), most);
  if (start.starts_with("BZh") && is_digits(start.substr(3, 1))) {
    return unpacked_with<Bzip2>(std::move(file), most);
  }
  return file;
}

}  // namespace proxcheck::io
