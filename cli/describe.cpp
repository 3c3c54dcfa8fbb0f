#include "cli/describe.hpp"

#include <fmt/format.h>

#include "requests/commands.hpp"
#include "src/schemes/registry.hpp"

// The man page and the completion come from the table of commands, so they cannot fall behind it.
namespace proxcheck::cli {
namespace {

using requests::Command;
using requests::Option;

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) escaped += c == '-' ? "\\-" : c == '\\' ? "\\e" : std::string(1, c);
  return escaped;
}

std::string man_page() {
  std::string page =
      ".TH PROXCHECK 1 \"\" \"proxcheck " PROXCHECK_VERSION
      "\"\n.SH NAME\nproxcheck \\- a test oracle for stochastic proximal point methods\n"
      ".SH SYNOPSIS\n.B proxcheck\n.I command\n.RI [ options ]\n.SH COMMANDS\n";
  for (const Command& command : command_line_commands()) {
    page += fmt::format(".SS {}\n{}.\n.IP\n.B {}\n", command.name, roff(command.summary),
                        roff("proxcheck " + command.example));
    for (const Option& option : command.options) {
      page += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff(option.name), roff(option.value),
                          roff(option.help));
    }
  }
  return page +
         ".SH EXIT STATUS\n0 holds, 1 violated, 2 bad input, 3 undecided or not applicable.\n"
         ".SH ENVIRONMENT\n.TP\n.B NO_COLOR\nTurns colour off. It is only ever used on a "
         "terminal.\n";
}

std::string bash_completion() {
  std::string methods = scheme_names();
  std::erase(methods, ',');
  std::string names;
  std::string cases;
  for (const Command& command : command_line_commands()) {
    names += command.name + ' ';
    cases += "    " + command.name + ") words='--help";
    for (const Option& option : command.options) {
      if (!option.is_operand()) cases += ' ' + option.name;
    }
    cases += "' ;;\n";
  }
  return fmt::format(R"(_proxcheck() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  case ${{COMP_WORDS[1]}} in
{}  esac
  [[ $word == -* ]] || words=
  [[ ${{COMP_WORDS[COMP_CWORD - 1]}} != --method ]] || words='{}'
  [[ $COMP_CWORD -ne 1 ]] || words='{}--help --version'
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _proxcheck proxcheck
)",
                     cases, methods, names);
}

requests::Reply answer_describe(const requests::Arguments& arguments, requests::Host& /*host*/) {
  const std::string form = *arguments.text("FORM");
  if (form != "man" && form != "bash") throw InputError("'" + form + "' is neither man nor bash");
  return {requests::Listing{form == "man" ? man_page() : bash_completion()}};
}

}  // namespace

std::vector<Command> command_line_commands() {
  std::vector<Command> commands = requests::all_commands();
  commands.push_back({"describe",
                      "Print the man page, or the completion for bash",
                      "describe bash",
                      {{"FORM", "", "man or bash", Option::Count::required}},
                      answer_describe});
  return commands;
}

}  // namespace proxcheck::cli
