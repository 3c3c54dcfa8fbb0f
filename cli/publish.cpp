#include <proxcheck/cli/console.hpp>
#include <proxcheck/cli/publish.hpp>
#include <proxcheck/reports/files.hpp>

namespace proxcheck::cli {

Options output_options() { return {{"--json", "", "Print one JSON document and nothing else"}}; }

int publish(const Arguments& arguments, Document document) {
  document.json["version"] = PROXCHECK_VERSION;
  if (arguments.has("--json")) {
    print(json_text(document.json));
  } else {
    print_for_reader(document.text);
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
