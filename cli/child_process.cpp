#include "cli/child_process.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <sstream>
#include <system_error>

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "src/error.hpp"

namespace proxcheck::cli {
namespace {

[[noreturn]] void throw_unstartable(const std::string& program, const std::string& cause) {
  throw InputError(fmt::format("'{}' cannot be started: {}", program, cause));
}

std::string start_failure(const std::string& program, int error) {
  std::string cause = std::generic_category().message(error);
  if (error == ENOENT && program.find(' ') != std::string::npos) {
    return cause + "; no shell is used, so give each word of the command apart";
  }
  std::error_code unknown;
  if (!std::filesystem::is_regular_file(program, unknown)) return cause;
  return cause + "; if it is a script, name its interpreter first";
}

/// Its ends are above the standard three, even if one of those is closed.
struct Pipe {
  Descriptor reader;
  Descriptor writer;

  Pipe() {
    std::array<int, 2> ends{-1, -1};
    if (pipe2(ends.data(), O_CLOEXEC) == 0) {
      const Descriptor first(ends[0]);
      const Descriptor second(ends[1]);
      reader = Descriptor(fcntl(first.number(), F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
      writer = Descriptor(fcntl(second.number(), F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
    }
    if (!reader.is_open() || !writer.is_open()) {
      throw std::system_error(errno, std::generic_category(), "no pipe can be opened");
    }
  }
};

Descriptor without_blocking(Descriptor descriptor) {
  fcntl(descriptor.number(), F_SETFL, O_NONBLOCK);
  return descriptor;
}

/// Where the program may be. execvp would search too, but hands what it cannot run to a shell.
std::vector<std::string> places_of(const std::string& program) {
  if (program.empty() || program.find('/') != std::string::npos) return {program};
  const char* const path = std::getenv("PATH");
  std::istringstream folders(path == nullptr ? "/usr/bin:/bin" : path);
  std::vector<std::string> places;
  for (std::string folder; std::getline(folders, folder, ':');) {
    places.push_back((std::filesystem::path(folder) / program).string());
  }
  return places;
}

/// Runs in the forked child, where nothing may allocate. Returns only with the reason for failure.
int become(const std::vector<std::string>& places, const std::vector<char*>& words,
           const std::array<int, 3>& standard) {
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  std::signal(SIGPIPE, SIG_DFL);
  for (int target = 0; const int source : standard) dup2(source, target++);
  int error = ENOENT;
  for (const std::string& place : places) {
    execv(place.c_str(), words.data());
    if (errno != ENOENT && errno != ENOTDIR) error = errno;
  }
  return error;
}

std::vector<pid_t> own_children() {
  std::vector<pid_t> children;
  std::error_code error;
  for (std::filesystem::directory_iterator entry("/proc", error), end; !error && entry != end;
       entry.increment(error)) {
    const auto pid = static_cast<pid_t>(std::strtol(entry->path().filename().c_str(), nullptr, 10));
    siginfo_t info{};
    // This fails for any process but a child.
    if (pid > 0 && waitid(P_PID, static_cast<id_t>(pid), &info, WEXITED | WNOHANG | WNOWAIT) == 0) {
      children.push_back(pid);
    }
  }
  return children;
}

/// False for a process that we may not signal, such as one run through sudo.
bool kill_and_reap(pid_t child) {
  if (kill(child, SIGKILL) != 0) return false;
  while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
  }
  return true;
}

bool should_retry() { return errno == EAGAIN || errno == EINTR; }

/// What is ready. The descriptor is closed at the end of its data.
std::string read_ready(Descriptor& source) {
  std::string bytes(std::size_t{1} << 16U, '\0');
  const ssize_t count = ::read(source.number(), bytes.data(), bytes.size());
  if (count == 0 || (count < 0 && !should_retry())) source.close();
  bytes.resize(static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  return bytes;
}

}  // namespace

void Descriptor::close() {
  if (is_open()) ::close(std::exchange(number_, -1));
}

ChildProcess::ChildProcess(const std::vector<std::string>& command, std::string input)
    : earlier_children_(own_children()), to_write_(std::move(input)) {
  // Orphans then come to us, even those that have left the process group.
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  std::signal(SIGCHLD, SIG_DFL);
  const std::vector<std::string> places = places_of(command.front());
  std::vector<std::string> copies = command;
  std::vector<char*> words(copies.size() + 1);
  std::ranges::transform(copies, words.begin(), [](std::string& word) { return word.data(); });
  Pipe in;
  Pipe out;
  Pipe errors;
  Pipe report;
  pid_ = fork();
  if (pid_ < 0) throw_unstartable(command.front(), std::generic_category().message(errno));
  if (pid_ == 0) {
    const int error =
        become(places, words, {in.reader.number(), out.writer.number(), errors.writer.number()});
    _exit(write(report.writer.number(), &error, sizeof error) < 0 ? 126 : 127);
  }
  report.writer.close();
  if (int error = 0; ::read(report.reader.number(), &error, sizeof error) > 0) {
    end_all();
    throw_unstartable(command.front(), start_failure(command.front(), error));
  }
  input_ = without_blocking(std::move(in.writer));
  output_ = without_blocking(std::move(out.reader));
  errors_ = without_blocking(std::move(errors.reader));
}

ChildProcess::~ChildProcess() { end_all(); }

void ChildProcess::end_all() const {
  // The child is not reaped before this, so its number still names its group.
  kill(-pid_, SIGKILL);
  kill_and_reap(pid_);
  for (bool found = true; found;) {
    found = false;
    for (const pid_t orphan : own_children()) {
      if (std::ranges::count(earlier_children_, orphan) == 0) found |= kill_and_reap(orphan);
    }
  }
}

void ChildProcess::feed() {
  const std::string_view rest = std::string_view(to_write_).substr(written_);
  const ssize_t count = write(input_.number(), rest.data(), rest.size());
  if (count > 0) written_ += static_cast<std::size_t>(count);
  if (written_ == to_write_.size() || (count < 0 && !should_retry())) input_.close();
}

std::string ChildProcess::read(std::chrono::milliseconds wait) {
  using Clock = std::chrono::steady_clock;
  constexpr std::size_t kTailBytes = 8192;
  const Clock::time_point deadline = Clock::now() + wait;
  std::string output;
  while (output.empty() && wait.count() > 0) {
    std::array<pollfd, 3> watched{{{input_.number(), POLLOUT, 0},
                                   {errors_.number(), POLLIN, 0},
                                   {output_.number(), POLLIN, 0}}};
    poll(watched.data(), watched.size(), static_cast<int>(wait.count()));
    if (watched[0].revents != 0) feed();
    if (watched[1].revents != 0) error_tail_ += read_ready(errors_);
    if (watched[2].revents != 0) output = read_ready(output_);
    error_tail_.erase(0, error_tail_.size() - std::min(error_tail_.size(), kTailBytes));
    wait = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now());
  }
  return output;
}

std::optional<ChildProcess::Ending> ChildProcess::ending() const {
  siginfo_t info{};
  waitid(P_PID, static_cast<id_t>(pid_), &info, WEXITED | WNOHANG | WNOWAIT);
  if (info.si_pid == 0) return std::nullopt;
  const int status = info.si_status;
  if (info.si_code == CLD_EXITED) {
    return Ending{status == 0, fmt::format("exited with code {}", status)};
  }
  return Ending{false, fmt::format("was ended by signal {} ({})", status, strsignal(status))};
}

}  // namespace proxcheck::cli
