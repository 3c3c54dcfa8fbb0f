#include "system/child_process.hpp"

#include <array>
#include <charconv>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <utility>

#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/write.hpp>
#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "src/error.hpp"

// Version 1 needs no compiled library. It has moved, and from Boost 1.88 it is not the default.
#define BOOST_PROCESS_USE_STD_FS
#if __has_include(<boost/process/v1.hpp>)
#define BOOST_PROCESS_VERSION 1
#include <boost/process/v1.hpp>
#include <boost/process/v1/extend.hpp>
#else
#include <boost/process.hpp>
#include <boost/process/extend.hpp>
#endif

namespace proxcheck {
namespace {

namespace asio = boost::asio;
namespace process = boost::process;

[[noreturn]] void throw_unstartable(const std::string& program, const std::error_code& error) {
  std::string cause = error.message();
  std::error_code unknown;
  if (error == std::errc::no_such_file_or_directory && program.find(' ') != std::string::npos) {
    cause += "; no shell is used, so give each word of the command apart";
  } else if (std::filesystem::is_regular_file(program, unknown)) {
    cause += "; if it is a script, name its interpreter first";
  }
  throw InputError(fmt::format("'{}' cannot be started: {}", program, cause));
}

std::string path_of(const std::string& program) {
  if (program.find('/') != std::string::npos) return program;
  std::string found = process::search_path(program).string();
  if (found.empty())
    throw_unstartable(program, make_error_code(std::errc::no_such_file_or_directory));
  return found;
}

/// Ends a process group when this process dies, even of SIGKILL, which no handler sees. A shell in
/// a session of its own waits for the end of a pipe that only this process holds open.
class Watchdog {
 public:
  explicit Watchdog(asio::io_context& context) : lifeline_(context) {
    fcntl(lifeline_.native_sink(), F_SETFD, FD_CLOEXEC);
    shell_ = process::child(
        process::exe = "/bin/sh",
        process::args = {"-c", "read group && { read end; kill -s KILL -- -$group 2>&-; }"},
        process::std_in < lifeline_, process::extend::on_exec_setup([](auto&) { setsid(); }));
  }

  /// For a forked child, where nothing may allocate: it leaves the terminal, and leads the group.
  void start_watched_session() const {
    std::array<char, 24> line{};
    char* end = std::to_chars(line.data(), &line.back(), setsid()).ptr;
    *end++ = '\n';
    if (write(lifeline_.native_sink(), line.data(), static_cast<std::size_t>(end - line.data())) <
        0)
      _exit(EXIT_FAILURE);
  }

 private:
  process::async_pipe lifeline_;
  process::child shell_;  ///< is ended before the pipe closes
};

/// Collects what comes from a pipe.
struct Drain {
  process::async_pipe pipe;
  std::size_t most_kept = std::string::npos;
  std::string text{};
  bool is_closed = false;
  std::array<char, std::size_t{1} << 16U> block{};

  void start() {
    pipe.async_read_some(asio::buffer(block), [this](const auto& error, std::size_t count) {
      text.append(block.data(), count);
      text.erase(0, text.size() - std::min(text.size(), most_kept));
      is_closed = error.failed();
      if (!is_closed) start();
    });
  }
};

}  // namespace

struct ChildProcess::Running {
  static constexpr std::size_t kTailBytes = 8192;

  std::string to_write;
  asio::io_context context{};
  asio::executor_work_guard<asio::io_context::executor_type> keeps_waiting{context.get_executor()};
  Watchdog watchdog{context};
  process::async_pipe input{context};
  /// While the pipe has this reader too, no write to it raises SIGPIPE.
  asio::posix::stream_descriptor spare_reader{context,
                                              fcntl(input.native_source(), F_DUPFD_CLOEXEC, 0)};
  Drain output{process::async_pipe(context)};
  Drain errors{process::async_pipe(context), kTailBytes};
  process::child child{};
};

ChildProcess::ChildProcess(const std::vector<std::string>& command, std::string input)
    : running_(new Running{std::move(input)}) {
  Running& run = *running_;
  const auto prepare = [&run](auto& /*executor*/) {
    run.watchdog.start_watched_session();
    for (const int ignored_here : {SIGPIPE, SIGXFSZ}) std::signal(ignored_here, SIG_DFL);
  };
  try {
    run.child = process::child(process::exe = path_of(command.front()),
                               process::args = std::vector(command.begin() + 1, command.end()),
                               (process::std_in < run.input), (process::std_out > run.output.pipe),
                               (process::std_err > run.errors.pipe),
                               process::extend::on_exec_setup(prepare));
  } catch (const process::process_error& error) {
    throw_unstartable(command.front(), error.code());
  }
  asio::async_write(run.input, asio::buffer(run.to_write),
                    [&run](const auto& /*error*/, std::size_t /*count*/) { run.input.close(); });
  run.output.start();
  run.errors.start();
}

ChildProcess::~ChildProcess() {
  process::child& child = running_->child;
  kill(-child.id(), SIGKILL);
  // One that we may not signal, such as sudo, cannot be waited for.
  if (kill(child.id(), 0) != 0) child.detach();
}

std::string ChildProcess::read(std::chrono::milliseconds wait) {
  const auto deadline = std::chrono::steady_clock::now() + wait;
  Drain& output = running_->output;
  const bool was_closed = output.is_closed;
  while (output.text.empty() && output.is_closed == was_closed &&
         running_->context.run_one_until(deadline) > 0) {
  }
  return std::exchange(output.text, {});
}

bool ChildProcess::has_closed_output() const { return running_->output.is_closed; }

const std::string& ChildProcess::error_tail() const { return running_->errors.text; }

std::optional<ChildProcess::Ending> ChildProcess::ending() {
  if (running_->child.running()) return std::nullopt;
  const int status = running_->child.native_exit_code();
  if (WIFEXITED(status)) {
    return Ending{status == 0, fmt::format("exited with code {}", WEXITSTATUS(status))};
  }
  const int signal = WTERMSIG(status);
  return Ending{false, fmt::format("was ended by signal {} ({})", signal, strsignal(signal))};
}

}  // namespace proxcheck
