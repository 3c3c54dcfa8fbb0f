#include "cli/console_host.hpp"

#include "cli/conform_dialogue.hpp"
#include "cli/signals.hpp"

namespace proxcheck::cli {

void ConsoleHost::notice(const std::string& message) {
  const auto hidden = line_.hide();
  cli::notice(message);
}

const std::atomic<bool>& ConsoleHost::stop_flag() { return interruption(); }

void ConsoleHost::show(const requests::Result& result) {
  auto hidden = line_.hide();
  // A run is computed while it is written, and its rows show progress only on a terminal.
  if (std::holds_alternative<requests::Trajectory>(result) && !output_is_a_terminal())
    hidden.unlock();
  std::visit([this](const auto& kind) { present(kind); }, result);
  flush_output();
}

void ConsoleHost::present(const Document& document) const {
  if (as_json_) return print(json_text(document.json));
  print_for_reader(document.text);
}

void ConsoleHost::present(const requests::Listing& listing) const { print(listing.text); }

void ConsoleHost::present(const requests::Trajectory& trajectory) {
  using Row = requests::Trajectory::Row;
  // A document is printed whole or not at all, and may not fit in memory, so the run is rehearsed.
  if (as_json_) trajectory.play([](const Row& /*row*/) {});
  TraceWriter writer(trajectory.heading, as_json_, print);
  const auto [operator_calls, warning] = trajectory.play([&writer](const Row& row) {
    if (row.k == 0) return writer.start(row.printed, row.error);
    writer.step(row.k, row.draw, row.gamma, row.printed, row.error);
  });
  writer.finish(operator_calls);
  if (!warning.empty()) notice(warning);
}

void ConsoleHost::present(const requests::Unanswered& unanswered) {
  notice(std::string(name_of(unanswered.verdict)) + ": " + unanswered.reason);
}

void ConsoleHost::undisturbed(const std::function<void()>& change) {
  const SignalsDeferred deferred;
  change();
}

std::vector<requests::FileUse> ConsoleHost::own_files() const {
  return {{"standard output", "/dev/stdout"}, {"standard error", "/dev/stderr"}};
}

Transcript ConsoleHost::question_program(const std::vector<std::string>& command,
                                         const std::vector<ReferenceVector>& suite,
                                         std::chrono::duration<double> patience) {
  return cli::question_program(command, suite, patience, *this);
}

}  // namespace proxcheck::cli
