#include "cli/console.hpp"

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "src/error.hpp"
#include "src/message_text.hpp"

namespace proxcheck::cli {
namespace {

[[noreturn]] void throw_unwritable() {
  throw InputError("standard output cannot be written: " + std::generic_category().message(errno));
}

bool wants_colour() {
  const char* const no_colour = std::getenv("NO_COLOR");
  const char* const terminal = std::getenv("TERM");
  return output_is_a_terminal() && (no_colour == nullptr || *no_colour == '\0') &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

/// Colours the verdict that starts a line.
std::string with_colour(std::string text) {
  for (const auto& [verdict, colour] : {std::pair{Verdict::holds, 32},
                                        {Verdict::violated, 31},
                                        {Verdict::undecided, 33},
                                        {Verdict::not_applicable, 33}}) {
    const std::string word(name_of(verdict));
    const std::size_t found = text.rfind('\n' + word);
    if (found == std::string::npos) continue;
    text.replace(found + 1, word.size(), fmt::format("\x1b[1;{}m{}\x1b[0m", colour, word));
  }
  return text;
}

void to_standard_error(const std::string& text) { std::fputs(text.c_str(), stderr); }

}  // namespace

void require_open_output() {
  const int mode = fcntl(STDOUT_FILENO, F_GETFL);
  if (mode >= 0 && (mode & O_ACCMODE) != O_RDONLY) return;
  errno = EBADF;
  throw_unwritable();
}

bool output_is_a_terminal() { return isatty(STDOUT_FILENO) != 0; }

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) throw_unwritable();
}

void flush_output() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) throw_unwritable();
}

void print_for_reader(std::string_view text) {
  print(wants_colour() ? with_colour(printable_lines(text)) : printable_lines(text));
}

void notice(const std::string& message) {
  to_standard_error("proxcheck: " + printable_lines(message) + '\n');
}

}  // namespace proxcheck::cli
