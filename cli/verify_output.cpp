#include "cli/verify_output.hpp"

#include "cli/publish.hpp"
#include "properties/catalogue.hpp"
#include "reports/files.hpp"
#include "reports/verify_document.hpp"

namespace proxcheck::cli {

Options verify_output_options() {
  return joined({output_options(),
                 {{"--junit", "FILE", "Also write JUnit XML"},
                  {"--regimes", "", "List each claim's cases by regime"},
                  witness_option()}});
}

int publish_verification(const Arguments& arguments, VerifyResult result,
                         const std::optional<Instance>& problem) {
  const std::string shard =
      result.shard.count == 1 ? "" : ".shard" + std::to_string(result.shard.index);
  for (ClaimResult& claim : result.claims) {
    std::optional<Witness>& witness = claim.tally.witness;
    if (!witness || claim.expected != Verdict::holds) continue;
    if (const auto file = save_witness(arguments, claim.id + shard, witness->instance)) {
      witness->file = *file;
      witness->replay =
          shell_line({arguments.words().front(), "verify", *file, "--claim", claim.id});
    }
  }
  // The result is shown first, so that a file that cannot be written does not lose it.
  const int code = publish(arguments, document_of(result, arguments.has("--regimes")), [&] {
    return illustrate_theorems(shipped_catalogue().subject, result, problem);
  });
  if (const auto path = arguments.text("--junit")) write_file(*path, junit_of(result));
  return code;
}

}  // namespace proxcheck::cli
