#include "cli/publish.hpp"

#include "cli/console.hpp"
#include "reports/files.hpp"
#include "reports/report.hpp"

namespace proxcheck::cli {
namespace {

void write_report(const std::filesystem::path& folder, const Arguments& arguments,
                  const Document& document, const Illustrator& illustrate) {
  if (folder.empty()) throw InputError("--report: the folder's name is empty");
  std::vector<std::string> words = arguments.words();
  words.front() = "proxcheck";  // a report is read on other machines
  const Invocation invocation{arguments.command(), shell_line(words),
                              arguments.text("PROBLEM").value_or("")};
  write_file_set(folder, report_files(document, invocation,
                                      illustrate ? illustrate() : std::vector<Illustration>{}));
  notice("the report is " + (folder / "index.html").string());
}

}  // namespace

Options output_options() {
  return {{"--json", "", "Print one JSON document and nothing else"},
          {"--report", "DIR", "Also write DIR/index.html, with Markdown, JSON and plots"}};
}

int publish(const Arguments& arguments, Document document, const Illustrator& illustrate) {
  document.json["version"] = PROXCHECK_VERSION;
  if (arguments.has("--json")) {
    print(json_text(document.json));
  } else {
    print_for_reader(document.text);
  }
  if (const auto folder = arguments.text("--report")) {
    flush_output();  // a report that cannot be written must not lose the result
    write_report(*folder, arguments, document, illustrate);
  }
  return exit_code(document.verdict);
}

Option witness_option() {
  return {"--witness-dir", "DIR", "Where to save witnesses (default: proxcheck-witnesses)"};
}

std::optional<std::string> save_witness(const Arguments& arguments, const std::string& name,
                                        const Instance& witness) {
  const std::filesystem::path folder =
      arguments.text("--witness-dir").value_or("proxcheck-witnesses");
  const std::filesystem::path path = folder / (name + ".json");
  try {
    write_file(path, json_text(instance_json(witness)));
  } catch (const InputError& error) {
    notice(std::string(error.what()) + "; --json shows the witness");
    return std::nullopt;
  }
  return path.string();
}

}  // namespace proxcheck::cli
