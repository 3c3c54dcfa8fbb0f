#include "requests/verify_output.hpp"

#include "properties/catalogue.hpp"
#include "reports/verify_document.hpp"
#include "requests/outputs.hpp"

namespace proxcheck::requests {

Options verify_output_options() {
  return joined(
      {output_options(),
       {junit_option(), {"--regimes", "", "List each claim's cases by regime"}, witness_option()}});
}

Reply verification_reply(const Arguments& arguments, Host& host, VerifyResult result,
                         const std::optional<Instance>& problem) {
  const std::string shard =
      result.shard.count == 1 ? "" : ".shard" + std::to_string(result.shard.index);
  for (ClaimResult& claim : result.claims) {
    std::optional<Witness>& witness = claim.tally.witness;
    if (!witness || claim.expected != Verdict::holds) continue;
    if (const auto file = save_witness(arguments, host, claim.id + shard, witness->instance)) {
      witness->file = *file;
      std::vector<std::string> words{arguments.words().front(), "verify", *file, "--claim",
                                     claim.id};
      if (witness->instance.run.scheme && arguments.has("--theorem"))
        words.insert(words.end(), {"--theorem", theorem_to_replay(arguments, host)});
      witness->replay = shell_line(words);
    }
  }
  return {document_of(result, arguments.has("--regimes")),
          [result, problem] {
            return illustrate_theorems(shipped_catalogue().subject, result, problem);
          },
          [result] { return junit_of(result); }};
}

}  // namespace proxcheck::requests
