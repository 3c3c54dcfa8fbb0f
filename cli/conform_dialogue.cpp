#include "cli/conform_dialogue.hpp"

#include <algorithm>
#include <sstream>

#include <fmt/format.h>

#include "cli/conform_answer.hpp"
#include "cli/orphans.hpp"
#include "reports/vectors_json.hpp"
#include "requests/arguments.hpp"
#include "src/message_text.hpp"
#include "system/child_process.hpp"

namespace proxcheck::cli {
namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

bool is_blank_line(std::string_view line) {
  return line.find_first_not_of(" \t\r") == std::string_view::npos;
}

std::vector<std::string> last_lines(const std::string& text) {
  constexpr std::size_t kLines = 12;
  constexpr std::size_t kLongestShown = 300;
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) {
    if (line.ends_with('\r')) line.pop_back();
    std::ranges::replace(line, '\t', ' ');
    if (!is_blank_line(line)) lines.push_back(printable(line, kLongestShown));
    if (lines.size() > kLines) lines.erase(lines.begin());
  }
  return lines;
}

/// Sorts a program's output into answers. A breach of the protocol is an InputError.
class AnswerCollector {
 public:
  explicit AnswerCollector(const std::vector<ReferenceVector>& suite)
      : suite_(suite), answers_(suite.size()) {}

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] bool is_complete() const { return count_ == suite_.size(); }
  [[nodiscard]] bool is_within_line() const { return !is_blank_line(partial_); }
  [[nodiscard]] Seconds silence() const { return Clock::now() - last_answer_; }
  std::vector<Answer> answers() && { return std::move(answers_); }

  void take(std::string_view output) {
    constexpr std::size_t kLongestLine = std::size_t{1} << 20U;
    for (std::size_t end = 0; (end = output.find('\n')) != std::string_view::npos;) {
      take_line(std::exchange(partial_, {}).append(output.substr(0, end)));
      output.remove_prefix(end + 1);
    }
    partial_ += output;
    if (partial_.size() > kLongestLine) {
      throw InputError("wrote more than 1 MiB without ending the line " + excerpt(partial_));
    }
  }

  /// "after 3 of 480 answers; next was ...".
  [[nodiscard]] std::string progress() const {
    if (is_complete()) return "after its last answer";
    const auto next = std::ranges::find(answers_, Answer::Kind::missing, &Answer::kind);
    return fmt::format("after {} of {} answers; next was {}", count_, suite_.size(),
                       at(suite_, next - answers_.begin()).input.id);
  }

 private:
  static AnswerLine parsed(const std::string& line) {
    try {
      return AnswerLine(line);
    } catch (const InputError& error) {
      throw InputError(
          fmt::format("wrote {}, which is no answer ({}; print anything else to "
                      "standard error),",
                      excerpt(line), error.what()));
    }
  }

  void take_line(const std::string& text) {
    if (is_blank_line(text)) return;
    const AnswerLine line = parsed(text);
    const auto vector = std::ranges::find_if(
        suite_, [&line](const ReferenceVector& v) { return v.input.id == line.id(); });
    if (vector == suite_.end()) throw InputError("answered the unknown id " + excerpt(line.id()));
    Answer& answer = at(answers_, vector - suite_.begin());
    if (answer.kind != Answer::Kind::missing) throw InputError("answered " + line.id() + " twice");
    answer = line.answer();
    answer.seconds = silence().count();
    last_answer_ = Clock::now();
    ++count_;
  }

  const std::vector<ReferenceVector>& suite_;
  std::vector<Answer> answers_;
  std::size_t count_ = 0;
  std::string partial_;
  Clock::time_point last_answer_ = Clock::now();
};

std::string request_lines(const std::vector<ReferenceVector>& suite) {
  std::string lines;
  for (const ReferenceVector& vector : suite) lines += request_line(vector.input);
  return lines;
}

class Dialogue {
 public:
  Dialogue(const std::vector<std::string>& command, const std::vector<ReferenceVector>& suite,
           Seconds patience, requests::Host& host)
      : host_(host),
        stop_(host.stop_flag()),
        child_(command, request_lines(suite)),
        collector_(suite),
        cases_(suite.size()),
        patience_(patience),
        conduct_{.command = requests::shell_line(command)} {}

  Transcript run() && {
    try {
      listen();
    } catch (const InputError& breach) {
      conduct_.failure = fmt::format("the program {} {}", breach.what(), collector_.progress());
      child_.read(kLastCall);
    }
    conduct_.last_errors = last_lines(child_.error_tail());
    return {std::move(conduct_), std::move(collector_).answers()};
  }

 private:
  static constexpr std::chrono::milliseconds kTick{20};
  static constexpr std::chrono::milliseconds kLastCall{100};
  static constexpr Seconds kTimeToExit{3};

  void listen() {
    while (!stop_) {
      // Its ending is noted before reading, so that nothing it wrote is lost. The end of the output
      // cannot be waited for: a process that it started may hold the pipe open.
      const std::optional<ChildProcess::Ending> ending = child_.ending();
      const std::string output = child_.read(ending ? kLastCall : kTick);
      if (ending && output.empty()) return conclude(*ending);
      collector_.take(output);
      host_.progress(collector_.count(), cases_);
      const bool is_done = collector_.is_complete() || child_.has_closed_output();
      if (collector_.silence() > (is_done ? std::min(patience_, kTimeToExit) : patience_)) {
        return give_up();
      }
    }
    conduct_.interrupted = true;
  }

  void conclude(const ChildProcess::Ending& ending) {
    // After a crash, a last line without its end is half written.
    if (ending.is_clean) collector_.take("\n");
    if (!ending.is_clean || !collector_.is_complete()) throw InputError(ending.description);
  }

  void give_up() {
    if (const auto ending = child_.ending()) return conclude(*ending);
    if (collector_.is_complete()) {
      conduct_.notes.emplace_back("The program did not exit after its last answer, and was ended.");
      return;
    }
    if (child_.has_closed_output()) throw InputError("closed its standard output");
    throw InputError(fmt::format("timed out, with {} for {} s (--timeout),",
                                 collector_.is_within_line() ? "no end of line" : "no answer",
                                 patience_.count()));
  }

  requests::Host& host_;
  const std::atomic<bool>& stop_;
  OrphanReaper reaper_;
  ChildProcess child_;
  AnswerCollector collector_;
  std::size_t cases_;
  Seconds patience_;
  Conduct conduct_;
};

}  // namespace

Transcript question_program(const std::vector<std::string>& command,
                            const std::vector<ReferenceVector>& suite,
                            std::chrono::duration<double> patience, requests::Host& host) {
  return Dialogue(command, suite, patience, host).run();
}

}  // namespace proxcheck::cli
