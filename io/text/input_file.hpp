#pragma once

#include <cstdint>
#include <cstdio>
#include <functional>
#include <limits>
#include <memory>
#include <string>

namespace proxcheck::io {

/// Bytes that can be read again from any offset, even if they come from a pipe.
class InputFile {
 public:
  /// Gives the next bytes of a stream, or none at its end.
  using Stream = std::function<std::string()>;
  /// A good number of bytes to read at once.
  static constexpr std::size_t kPiece = 1U << 16U;

  /// "-" is standard input. More than `most_piped` bytes from a pipe are an InputError.
  static InputFile open(const std::string& path, std::uint64_t most_piped);
  static InputFile of_bytes(std::string bytes, const std::string& name);
  /// More than `most` bytes from the stream are an InputError.
  static InputFile of_stream(Stream stream, const std::string& name, std::uint64_t most);

  /// Fit for messages.
  [[nodiscard]] const std::string& name() const { return name_; }

  /// `count` bytes from `offset`, or fewer at the end of the file.
  std::string read(std::uint64_t offset, std::size_t count);

  /// Refuses a larger file: at once or, for a pipe, when it gets there.
  void limit_size(std::uint64_t most);

  [[noreturn]] void fail(const std::string& cause) const;

 private:
  struct Close {
    void operator()(std::FILE* file) const;
  };
  using Handle = std::unique_ptr<std::FILE, Close>;

  InputFile() = default;
  void drain_pipe_to(std::uint64_t end);
  void spool(const std::string& bytes);
  [[noreturn]] void fail_system(const std::string& action) const;

  std::string name_;
  Stream pipe_;       ///< what is still to come
  std::string head_;  ///< the first bytes, so that a short pipe needs no disk
  Handle disk_;       ///< the bytes after those
  std::uint64_t size_ = 0;
  std::uint64_t most_ = std::numeric_limits<std::uint64_t>::max();
};

}  // namespace proxcheck::io
