#include <set>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "reports/coq_cases.hpp"

namespace proxcheck::cli {
namespace {

int run_proof_cases(const Arguments& arguments) {
  const Catalogue& catalogue = shipped_catalogue();
  if (!arguments.has("--theorems")) {
    print(coq_text(make_proof_cases(catalogue.subject, arguments.whole("--seed").value_or(1))));
    return 0;
  }
  std::set<std::string> names;
  for (const Claim& claim : catalogue.claims) {
    if (!claim.proof.empty() && names.insert(claim.proof).second) print(claim.proof + '\n');
  }
  return 0;
}

}  // namespace

Command proof_cases_command() {
  return {"proof-cases",
          "Print this program's formulas and steps on sample inputs, for Coq to check",
          "proof-cases --theorems",
          {{"--seed", "S", "The seed of the inputs (default: 1)"},
           {"--theorems", "", "Only list the Coq theorems that the claims cite"}},
          run_proof_cases};
}

}  // namespace proxcheck::cli
