#include "requests/outputs.hpp"

#include <fmt/format.h>

#include "reports/files.hpp"
#include "reports/method_json.hpp"
#include "reports/proofs/proof_file.hpp"
#include "reports/report.hpp"
#include "requests/file_ledger.hpp"

namespace proxcheck::requests {
namespace {

namespace fs = std::filesystem;

std::optional<fs::path> output_path(const Arguments& arguments, const std::string& flag) {
  const std::optional<std::string> path = arguments.text(flag);
  if (path && path->empty()) throw InputError(flag + ": the name is empty");
  return path;
}

void protect_inputs(const Arguments& arguments, FileLedger& ledger) {
  for (const Option& option : arguments.options()) {
    if (!option.is_input) continue;
    for (const Value& value : arguments.values(option.name)) {
      const auto* name = std::get_if<std::string>(&value);
      if (name == nullptr) continue;
      const fs::path path = *name == "-" ? "/dev/stdin" : *name;
      std::error_code unknown;
      if (fs::exists(path, unknown)) ledger.protect({"the input " + option.name, path});
    }
  }
}

/// The request's files. The plots of a report are known only once it is made.
FileLedger ledger_of(const Arguments& arguments, const Host& host, const FileSet& report = {}) {
  FileLedger ledger;
  protect_inputs(arguments, ledger);
  for (FileUse& use : host.own_files()) ledger.protect(std::move(use));
  for (const char* const flag : {"--junit", "--certificate"}) {
    if (const auto path = output_path(arguments, flag)) ledger.claim({flag, *path});
  }
  if (const auto folder = output_path(arguments, "--report")) {
    std::set<std::string> names = names_of_last_set(*folder);
    names.insert(kReportPages.begin(), kReportPages.end());
    for (const auto& [name, contents] : report) names.insert(name);
    for (const std::string& name : names) ledger.claim({"--report", *folder / name});
  }
  return ledger;
}

void write_one(Host& host, const fs::path& path, const std::string& contents) {
  const auto write = [&] { write_file(path, contents); };
  // A pipe has no draft, and may keep its writer waiting.
  std::error_code unknown;
  if (fs::is_other(path, unknown)) return write();
  host.undisturbed(write);
}

void write_certificate(const fs::path& path, Host& host, const Reply& reply) {
  if (!reply.proof)
    return host.notice("nothing was proven, so " + path.string() + " is not written");
  std::string text;
  try {
    text = worst_case::certificate_text(reply.proof(), path);
  } catch (const InputError& error) {
    throw InputError(std::string("--certificate: ") + error.what());
  } catch (const WorkLimit& limit) {
    throw InputError(std::string("--certificate: ") + limit.what());
  }
  write_one(host, path, text);
}

void write_report(const fs::path& folder, const Arguments& arguments, Host& host,
                  const Reply& reply) {
  const Stage stage("drawing the report");
  std::vector<std::string> words = arguments.words();
  words.front() = "proxcheck";  // a report is read on other machines
  const FileSet files =
      report_files(std::get<Document>(reply.result),
                   {arguments.command(), shell_line(words), arguments.label("PROBLEM")},
                   reply.illustrations ? reply.illustrations() : std::vector<Illustration>{});
  ledger_of(arguments, host, files);
  host.undisturbed([&] { write_file_set(folder, files); });
  host.notice("the report is " + (folder / "index.html").string());
}

std::optional<std::string> save_for_replay(const Arguments& arguments, Host& host,
                                           const std::string& name, const Json& document) {
  const fs::path folder = output_path(arguments, "--witness-dir").value_or("proxcheck-witnesses");
  try {
    const FileLedger ledger = ledger_of(arguments, host);
    ledger.require_room_for({"--witness-dir", folder});
    // Replaying a witness finds it again, under the name of the file that is being read.
    fs::path path = folder / (name + ".json");
    for (int copy = 2; !ledger.is_free(path); ++copy) {
      path = folder / fmt::format("{}.{}.json", name, copy);
    }
    write_one(host, path, json_text(document));
    return path.string();
  } catch (const InputError& error) {
    host.notice(std::string(error.what()) + "; --json shows the witness");
    return std::nullopt;
  }
}

}  // namespace

Options output_options() {
  return {{"--json", "", "Print one JSON document and nothing else"},
          {"--report", "DIR", "Also write DIR/index.html, with Markdown, JSON and plots"}};
}

Option junit_option() { return {"--junit", "FILE", "Also write JUnit XML"}; }

Option certificate_option() {
  return {"--certificate", "FILE", "Also write the proof, as FILE.json, .py, .tex or .v (Coq)"};
}

Option witness_option() {
  return {"--witness-dir", "DIR", "Where to save witnesses (default: proxcheck-witnesses)"};
}

Option out_option() { return {"--out", "DIR", "The folder to write to", Option::Count::required}; }

void require_writable_outputs(const Arguments& arguments, Host& host) {
  const FileLedger ledger = ledger_of(arguments, host);
  if (const auto path = output_path(arguments, "--certificate"))
    worst_case::require_certificate_suffix(*path);
  for (const char* const flag : {"--junit", "--certificate"}) {
    if (const auto path = output_path(arguments, flag))
      host.undisturbed([&] { require_writable_file(*path); });
  }
  for (const char* const flag : {"--report", "--witness-dir", "--out"}) {
    const auto folder = output_path(arguments, flag);
    if (!folder) continue;
    ledger.require_room_for({flag, *folder});
    host.undisturbed([&] { require_writable_folder(*folder); });
  }
  if (const auto folder = output_path(arguments, "--report")) {
    require_report_possible(*folder, arguments.command());
    if (const auto cause = why_plots_are_missing(arguments.command())) {
      host.notice(*cause + "; the report will have the data of its plots, and no pictures");
    }
  }
}

void write_outputs(const Arguments& arguments, Host& host, const Reply& reply) {
  if (!std::holds_alternative<Document>(reply.result)) return;
  if (const auto path = output_path(arguments, "--junit")) write_one(host, *path, reply.junit());
  if (const auto folder = output_path(arguments, "--report")) {
    write_report(*folder, arguments, host, reply);
  }
  if (const auto path = output_path(arguments, "--certificate"))
    write_certificate(*path, host, reply);
}

void write_out(const Arguments& arguments, Host& host, const FileSet& files) {
  const fs::path folder = *output_path(arguments, "--out");
  FileLedger ledger = ledger_of(arguments, host);
  for (const auto& [name, contents] : files) ledger.claim({"--out", folder / name});
  host.undisturbed([&] { write_together(folder, files); });
}

std::optional<std::string> save_witness(const Arguments& arguments, Host& host,
                                        const std::string& name, const Instance& witness) {
  if (fits_a_file(*witness.problem))
    return save_for_replay(arguments, host, name, instance_json(witness));
  host.notice("the witness is too large to save; --json shows its settings");
  return std::nullopt;
}

std::string theorem_to_replay(const Arguments& arguments, Host& host) {
  const auto* held = arguments.held<OwnTheorem>("--theorem");
  if (held == nullptr) return *arguments.text("--theorem");
  return save_for_replay(arguments, host, (*held)->name + ".theorem", theorem_json(**held))
      .value_or(arguments.label("--theorem"));
}

}  // namespace proxcheck::requests
