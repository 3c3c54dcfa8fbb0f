#include <csignal>
#include <sstream>

#include <CLI/CLI.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "properties/application.hpp"

namespace proxcheck::cli {
namespace {

void declare(CLI::App& app, const Option& option) {
  if (!option.is_operand() && option.value.empty()) {
    app.add_flag(option.name, option.help)->disable_flag_override();
    return;
  }
  CLI::Option* added = app.add_option(option.name, CLI::callback_t{}, option.help);
  added->type_name(option.value);
  added->required(option.count == Option::Count::required ||
                  option.count == Option::Count::at_least_one);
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

std::vector<std::string> unmarked(std::vector<std::string> values) {
  for (std::string& value : values) {
    if (value.starts_with(kVerbatimMark)) value.erase(0, 1);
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
  const std::vector<Command> commands = all_commands();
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
    Arguments::Values values;
    for (const Option& option : command.options) {
      const CLI::Option& given = *app.get_subcommand(command.name)->get_option(option.name);
      if (given.count() > 0) values[option.name] = unmarked(given.results());
    }
    return command.run(Arguments(command.name, std::move(values), words));
  }
  throw InputError("no command was given\n\n" + app.help());
}

}  // namespace
}  // namespace proxcheck::cli

int main(int argc, char** argv) {
  namespace cli = proxcheck::cli;
  std::signal(SIGPIPE, SIG_IGN);  // a closed pipe is then a failed write, like a full disk
  try {
    const int code = cli::dispatch({argv, argv + argc});
    cli::flush_output();
    return code;
  } catch (const proxcheck::WorkLimit& limit) {
    cli::notice(std::string("undecided: ") + limit.what());
    return cli::exit_code(proxcheck::Verdict::undecided);
  } catch (const proxcheck::Unavailable& unavailable) {
    cli::notice(std::string(name_of(unavailable.verdict())) + ": " + unavailable.what());
    return cli::exit_code(unavailable.verdict());
  } catch (const std::bad_alloc&) {
    cli::notice("out of memory");
  } catch (const std::exception& error) {
    cli::notice(error.what());
  }
  return cli::kBadInput;
}
