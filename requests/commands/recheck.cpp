#include "reports/worst_case_document.hpp"
#include "requests/certificate_reader.hpp"
#include "requests/commands.hpp"
#include "requests/outputs.hpp"
#include "src/message_text.hpp"

namespace proxcheck::requests {
namespace {

Reply answer_recheck(const Arguments& arguments, Host& host) {
  const std::string path = *arguments.text("CERTIFICATE");
  worst_case::SavedProof saved = read_certificate(path, host.notices());
  try {
    return {document_of(worst_case::recheck(std::move(saved)))};
  } catch (const InputError& error) {
    throw InputError(printable(path) + ": " + error.what());
  }
}

}  // namespace

Command recheck_command() {
  return {"recheck", "Check a saved certificate, with no search", "recheck proof.json",
          joined({{input({"CERTIFICATE", "", "A file that --certificate FILE.json wrote",
                          Option::Count::required})},
                  output_options()}),
          answer_recheck};
}

}  // namespace proxcheck::requests
