#include "io/text/input_file.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <system_error>

#include <sys/stat.h>
#include <unistd.h>

#include "io/limits.hpp"
#include "src/error.hpp"
#include "src/message_text.hpp"

namespace proxcheck::io {
namespace {

InputError system_fault(const std::string& name, const std::string& action) {
  const int code = errno;
  return InputError{name + ": " + action + ": " + std::generic_category().message(code)};
}

}  // namespace

void InputFile::Close::operator()(std::FILE* file) const {
  if (file != stdin) static_cast<void>(std::fclose(file));
}

InputFile InputFile::open(const std::string& path, std::uint64_t most_piped) {
  InputFile file;
  file.name_ = path == "-" ? "standard input" : printable(path);
  Handle handle(path == "-" ? stdin : std::fopen(path.c_str(), "rbe"));
  struct stat status {};
  if (!handle || fstat(fileno(handle.get()), &status) != 0) file.fail_system("cannot be opened");
  if (S_ISDIR(status.st_mode)) file.fail("is a directory, not a file");
  if (S_ISREG(status.st_mode) && status.st_size > 0 && ftello(handle.get()) == 0) {
    // The size is fixed now, so every pass sees the same rows of a log that is still growing.
    file.size_ = static_cast<std::uint64_t>(status.st_size);
    file.disk_ = std::move(handle);
    return file;
  }
  const auto next_piece = [pipe = std::shared_ptr<std::FILE>(std::move(handle)),
                           name = file.name_] {
    std::string bytes(std::feof(pipe.get()) != 0 ? 0 : kPiece, '\0');
    bytes.resize(std::fread(bytes.data(), 1, bytes.size(), pipe.get()));
    if (std::ferror(pipe.get()) != 0) throw system_fault(name, "cannot be read");
    return bytes;
  };
  return of_stream(next_piece, file.name_, most_piped);
}

InputFile InputFile::of_stream(Stream stream, const std::string& name, std::uint64_t most) {
  InputFile file;
  file.name_ = printable(name);
  file.most_ = most;
  file.pipe_ = std::move(stream);
  return file;
}

InputFile InputFile::of_bytes(std::string bytes, const std::string& name) {
  InputFile file;
  file.name_ = printable(name);
  file.size_ = bytes.size();
  file.head_ = std::move(bytes);
  return file;
}

std::string InputFile::read(std::uint64_t offset, std::size_t count) {
  drain_pipe_to(offset + count);
  if (offset >= size_) return {};
  count = std::min<std::uint64_t>(count, size_ - offset);
  std::string bytes = offset < head_.size() ? head_.substr(offset, count) : std::string();
  std::size_t done = bytes.size();
  bytes.resize(count);
  while (done < count) {
    const auto position = static_cast<off_t>(offset + done - head_.size());
    const ssize_t got = pread(fileno(disk_.get()), &bytes[done], count - done, position);
    if (got < 0) fail_system("cannot be read");
    if (got == 0) fail("became shorter while it was being read");
    done += static_cast<std::size_t>(got);
  }
  return bytes;
}

void InputFile::limit_size(std::uint64_t most) {
  most_ = most;
  if (size_ > most)
    fail("is larger than the limit of " + std::to_string(most / kMebibyte) + " MiB");
}

void InputFile::drain_pipe_to(std::uint64_t end) {
  while (pipe_ && size_ < end) {
    const std::string bytes = pipe_();
    if (bytes.empty()) pipe_ = nullptr;
    size_ += bytes.size();
    limit_size(most_);
    if (size_ <= kMebibyte) {
      head_ += bytes;
    } else {
      spool(bytes);
    }
  }
}

void InputFile::spool(const std::string& bytes) {
  const char* const stated = std::getenv("TMPDIR");
  const std::string folder = stated != nullptr && *stated != '\0' ? stated : "/tmp";
  const std::string action = "cannot be copied to a temporary file in " + printable(folder);
  if (!disk_) {
    std::string path = folder + "/proxcheck-XXXXXX";
    const int descriptor = mkstemp(path.data());
    if (descriptor < 0) fail_system(action);
    unlink(path.c_str());
    disk_.reset(fdopen(descriptor, "w+b"));
  }
  if (!disk_ || std::fwrite(bytes.data(), 1, bytes.size(), disk_.get()) != bytes.size() ||
      std::fflush(disk_.get()) != 0) {
    fail_system(action);
  }
}

void InputFile::fail(const std::string& cause) const { throw InputError(name_ + ": " + cause); }

void InputFile::fail_system(const std::string& action) const { throw system_fault(name_, action); }

}  // namespace proxcheck::io
