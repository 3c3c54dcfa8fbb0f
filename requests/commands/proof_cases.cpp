#include <set>

#include "reports/coq_cases.hpp"
#include "requests/commands.hpp"

namespace proxcheck::requests {
namespace {

Reply answer_proof_cases(const Arguments& arguments, Host& /*host*/) {
  const Catalogue& catalogue = shipped_catalogue();
  if (!arguments.has("--theorems")) {
    return {Listing{
        coq_text(make_proof_cases(catalogue.subject, arguments.whole("--seed").value_or(1)))}};
  }
  std::string text;
  std::set<std::string> names;
  for (const Claim& claim : catalogue.claims) {
    if (!claim.proof.empty() && names.insert(claim.proof).second) text += claim.proof + '\n';
  }
  return {Listing{text}};
}

}  // namespace

Command proof_cases_command() {
  return {"proof-cases",
          "Print this program's formulas and steps on sample inputs, for Coq to check",
          "proof-cases --theorems",
          {{"--seed", "S", "The seed of the inputs (default: 1)"},
           {"--theorems", "", "Only list the Coq theorems that the claims cite"}},
          answer_proof_cases};
}

}  // namespace proxcheck::requests
