#include <sstream>

#include <CLI/CLI.hpp>

#include "cli/console_host.hpp"
#include "cli/describe.hpp"
#include "cli/out_of_memory.hpp"
#include "cli/signals.hpp"

namespace proxcheck::cli {
namespace {

using requests::Command;
using requests::Option;

/// Values stay text, because CLI11 reads "010" as 8 and wraps −1 into an unsigned number.
void declare(CLI::App& app, const Option& option) {
  if (option.is_switch()) {
    app.add_flag(option.name, option.help)->disable_flag_override();
    return;
  }
  CLI::Option* added = app.add_option(option.name, CLI::callback_t{}, option.help);
  added->type_name(option.value);
  added->required(option.is_required());
  if (!option.repeats()) return;
  added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  if (option.is_operand()) added->expected(1, -1)->allow_extra_args();
}

/// CLI11 reads meaning into words such as "[1,2]" and "++" even after "--". A mark in front keeps
/// them as they were typed.
constexpr char kVerbatimMark = '\x01';

/// In the reverse order that CLI11 takes, and without the program's name.
std::vector<std::string> marked_words(const std::vector<std::string>& words) {
  std::vector<std::string> marked;
  bool verbatim = false;
  for (std::size_t w = 1; w < words.size(); ++w) {
    marked.push_back(verbatim ? kVerbatimMark + words[w] : words[w]);
    verbatim = verbatim || words[w] == "--";
  }
  return {marked.rbegin(), marked.rend()};
}

requests::Arguments::Values values_given(const CLI::App& parsed, const Command& command) {
  requests::Arguments::Values values;
  for (const Option& option : command.options) {
    for (const std::string& word : parsed.get_option(option.name)->results()) {
      values[option.name].emplace_back(word.substr(word.starts_with(kVerbatimMark) ? 1 : 0));
    }
  }
  return values;
}

int dispatch(const std::vector<std::string>& words) {
  CLI::App app("A test oracle for stochastic proximal point methods.", "proxcheck");
  app.set_version_flag("--version", "proxcheck " PROXCHECK_VERSION);
  app.require_subcommand(0, 1);
  app.footer(
      "Example:\n  proxcheck verify --claim thm4 --cases 200\n\n"
      "Exit codes: 0 holds, 1 violated, 2 bad input, 3 undecided or not applicable.");
  const std::vector<Command> commands = command_line_commands();
  for (const Command& command : commands) {
    CLI::App& sub = *app.add_subcommand(command.name, command.summary);
    sub.footer("Example:\n  proxcheck " + command.example);
    for (const Option& option : command.options) declare(sub, option);
  }
  try {
    app.parse(marked_words(words));
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text, text);
    print(text.str());
    return 0;
  } catch (const CLI::ParseError& error) {
    std::string cause = error.what();
    std::erase(cause, kVerbatimMark);
    throw InputError(cause + " (see --help)");
  }
  for (const Command& command : commands) {
    if (!app.got_subcommand(command.name)) continue;
    auto values = values_given(*app.get_subcommand(command.name), command);
    ConsoleHost host(values.contains("--json"));
    return exit_code(requests::verdict_in(perform(command, std::move(values), host, words).result));
  }
  throw InputError("no command was given\n\n" + app.help());
}

}  // namespace
}  // namespace proxcheck::cli

// NOLINTNEXTLINE(bugprone-exception-escape): only if the report of an error fails too
int main(int argc, char** argv) {
  namespace cli = proxcheck::cli;
  cli::catch_out_of_memory();
  cli::set_up_signals();
  try {
    cli::require_open_output();
    const int code = cli::dispatch({argv, argv + argc});
    cli::flush_output();
    return code;
  } catch (const std::exception& error) {
    if (cli::is_out_of_memory(error)) cli::end_out_of_memory();
    cli::notice(error.what());
  }
  return cli::kBadInput;
}
