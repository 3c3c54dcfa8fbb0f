#include "reports/plots/gnuplot.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "src/error.hpp"
#include "src/message_text.hpp"

namespace proxcheck {
namespace {

/// A nameless file. Unlike a pipe it cannot fill up, so neither side waits for the other.
class ScratchFile {
 public:
  explicit ScratchFile(std::string_view contents = "") : file_(std::tmpfile(), std::fclose) {
    if (!file_ || std::fwrite(contents.data(), 1, contents.size(), file_.get()) < contents.size() ||
        std::fseek(file_.get(), 0, SEEK_SET) != 0) {
      throw InputError("a temporary file for gnuplot cannot be written: " +
                       std::generic_category().message(errno));
    }
  }

  [[nodiscard]] int descriptor() const { return fileno(file_.get()); }

  [[nodiscard]] std::string contents() const {
    std::string all;
    std::array<char, 4096> block{};
    while (true) {
      const ssize_t count = pread(descriptor(), block.data(), block.size(), std::ssize(all));
      if (count <= 0) return all;
      all.append(block.data(), static_cast<std::size_t>(count));
    }
  }

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

pid_t start_gnuplot(const ScratchFile& in, const ScratchFile& out, const ScratchFile& messages) {
  std::string program = "gnuplot";
  std::string ignore_user_settings = "--default-settings";
  const std::array<char*, 3> words{program.data(), ignore_user_settings.data(), nullptr};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, in.descriptor(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, out.descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, messages.descriptor(), STDERR_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, program.c_str(), &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error == 0) return child;
  throw InputError("--report draws with gnuplot (Debian: gnuplot-nox), which cannot be started: " +
                   std::generic_category().message(error));
}

}  // namespace

std::string run_gnuplot(std::string_view script) {
  const ScratchFile in(script);
  const ScratchFile out;
  const ScratchFile messages;
  const pid_t child = start_gnuplot(in, out, messages);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (status != 0) throw InputError("gnuplot failed: " + messages.contents());
  return out.contents();
}

std::string gnuplot_string(std::string_view text) {
  std::string literal = "'";
  for (const char c : printable_lines(text)) {
    // Doubling a quote confuses gnuplot's scan for macros and backquotes, so it gets a curly one.
    literal += c == '\'' ? "’" : std::string(1, c == '\n' ? ' ' : c);
  }
  return literal + '\'';
}

}  // namespace proxcheck
