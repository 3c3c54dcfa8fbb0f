#include "reports/verify_document.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "reports/junit.hpp"
#include "reports/text.hpp"

namespace proxcheck {
namespace {

Json remark_json(const Remark& remark) {
  return {{"case", remark.case_number}, {"text", remark.text}};
}

Json claim_json(const ClaimResult& claim) {
  const Tally& tally = claim.tally;
  Json json{{"id", claim.id},
            {"verdict", name_of(claim.verdict())},
            {"expected", name_of(claim.expected)},
            {"cases", tally.cases},
            {"statement", claim.statement},
            {"evidence", claim.evidence}};
  if (!claim.reason().empty()) json["reason"] = claim.reason();
  if (!claim.proof.empty()) json["coq_theorem"] = claim.proof;
  if (!claim.repair.empty()) json["repair"] = claim.repair;
  json["violations"] = tally.violations;
  json["undecided"] = tally.undecided;
  json["replaced"] = tally.replaced;
  json["skipped"] = tally.skipped;
  json["closest"] = tally.closest ? Json(*tally.closest) : Json();
  json["regimes"] = tally.regimes;
  if (tally.why_undecided) json["first_undecided"] = remark_json(*tally.why_undecided);
  if (tally.why_skipped) json["first_skipped"] = remark_json(*tally.why_skipped);
  if (const auto& witness = tally.witness) {
    json["first_violation"] = remark_json(witness->remark);
    json["witness"] = instance_json(witness->instance);
    if (!witness->file.empty()) json["witness_file"] = witness->file;
    if (!witness->replay.empty()) json["replay"] = witness->replay;
  }
  return json;
}

Json verify_json(const VerifyResult& result) {
  Json json{{"format", kVerifyFormat},
            {"verdict", name_of(result.verdict())},
            {"complete", result.complete},
            {"seed", result.seed},
            {"cases", result.cases},
            {"shard", {{"index", result.shard.index}, {"count", result.shard.count}}}};
  if (result.problem) json["problem"] = *result.problem;
  if (!result.settings.empty()) json["settings"] = result.settings;
  if (!result.coverage.empty()) json["coverage"] = result.coverage;
  if (!result.refusal.empty()) json["refusal"] = result.refusal;
  json["fingerprint"] = result.fingerprint;
  json["claims"] = Json::array();
  for (const ClaimResult& claim : result.claims) json["claims"].push_back(claim_json(claim));
  if (result.mutants) json["mutants"] = Json::array();
  for (const MutantResult& mutant : result.mutants.value_or(std::vector<MutantResult>{})) {
    json["mutants"].push_back(
        {{"id", mutant.id}, {"caught_by", mutant.caught_by}, {"description", mutant.description}});
  }
  json["timing"] = {{"seconds", result.seconds}};
  return json;
}

std::string note_on(const ClaimResult& claim) {
  if (claim.expected == Verdict::violated && claim.verdict() == claim.expected) {
    return "as expected of an erratum";
  }
  if (!claim.reason().empty()) return claim.reason();
  const std::uint64_t replaced = claim.tally.replaced;
  return replaced == 0 ? "" : fmt::format("{} undecided cases were replaced", replaced);
}

std::string claims_text(const VerifyResult& result, bool with_regimes) {
  std::vector<std::vector<std::string>> rows{{"claim", "verdict", "cases", "closest", ""}};
  for (const ClaimResult& claim : result.claims) {
    const std::optional<double>& closest = claim.tally.closest;
    rows.push_back({claim.id, std::string(name_of(claim.verdict())),
                    std::to_string(claim.tally.cases),
                    closest ? fmt::format("{:.7g}", *closest) : "-", note_on(claim)});
    if (!with_regimes) continue;
    for (const auto& [regime, count] : claim.tally.regimes) {
      rows.push_back({"  " + regime, "", std::to_string(count)});
    }
  }
  return table_text(rows);
}

std::string mutants_text(const std::vector<MutantResult>& mutants) {
  std::vector<std::vector<std::string>> rows{{"mutant", "caught by"}};
  for (const MutantResult& mutant : mutants) {
    rows.push_back({mutant.id, mutant.caught_by.empty()
                                   ? "SURVIVED: " + mutant.description
                                   : fmt::format("{}", fmt::join(mutant.caught_by, " "))});
  }
  return '\n' + table_text(rows);
}

std::string failure_text(const ClaimResult& claim) {
  const Witness& witness = *claim.tally.witness;
  std::string text =
      fmt::format("{} is violated in {} of {} cases. It says: {}\n  {}\n", claim.id,
                  claim.tally.violations, claim.tally.cases, claim.statement, witness.remark.text);
  if (!witness.replay.empty()) text += "  replay: " + witness.replay + '\n';
  return text;
}

std::string summary_of(const VerifyResult& result) {
  std::map<Verdict, int> counts;
  for (const ClaimResult& claim : result.claims) ++counts[result.standing_of(claim)];
  const int expected = counts[Verdict::holds];
  std::string text = fmt::format("{} claim{} as expected", expected, expected == 1 ? "" : "s");
  for (const auto& [standing, words] : {std::pair{Verdict::violated, "not as expected"},
                                        {Verdict::undecided, "undecided"},
                                        {Verdict::not_applicable, "not applicable"}}) {
    if (counts[standing] > 0) text += fmt::format(", {} {}", counts[standing], words);
  }
  if (result.mutants) {
    const auto caught = std::ranges::count_if(
        *result.mutants, [](const MutantResult& mutant) { return !mutant.caught_by.empty(); });
    text += fmt::format("; {} of {} mutants caught", caught, result.mutants->size());
  }
  if (result.shard.count > 1)
    text += fmt::format("; shard {}/{}", result.shard.index, result.shard.count);
  if (!result.refusal.empty()) text = result.refusal + "; " + text;
  return fmt::format("{}{}; seed {}", result.complete ? "" : "INCOMPLETE, ", text, result.seed);
}

}  // namespace

Document document_of(const VerifyResult& result, bool with_regimes) {
  std::string text = claims_text(result, with_regimes);
  if (!result.settings.empty()) text += "\nSettings:";
  for (const auto& [name, value] : result.settings)
    text += fmt::format("  {} {}", name, brief_setting(value));
  if (!result.settings.empty()) text += '\n';
  if (!result.coverage.empty()) text += "Covered:  " + result.coverage + '\n';
  if (result.mutants) text += mutants_text(*result.mutants);
  for (const ClaimResult& claim : result.claims) {
    if (claim.tally.witness && claim.expected == Verdict::holds) text += '\n' + failure_text(claim);
  }
  return {result.verdict(), verify_json(result),
          text + '\n' + verdict_line(result.verdict(), summary_of(result))};
}

std::string junit_of(const VerifyResult& result) {
  const auto seconds_of = [&result](const std::string& part) {
    return result.seconds.contains(part) ? result.seconds.at(part) : 0;
  };
  std::vector<JunitCase> cases;
  for (const ClaimResult& claim : result.claims) {
    const bool failed = claim.tally.witness && claim.expected == Verdict::holds;
    cases.push_back({claim.id.substr(0, claim.id.find('.')), claim.id, result.standing_of(claim),
                     failed ? failure_text(claim) : claim.reason(), seconds_of(claim.id)});
  }
  for (const MutantResult& mutant : result.mutants.value_or(std::vector<MutantResult>{})) {
    cases.push_back({"mutant", mutant.id, verdict_of(!mutant.caught_by.empty()),
                     "no claim caught it: " + mutant.description});
  }
  if (!result.refusal.empty())
    cases.push_back({"run", "stated", Verdict::undecided, result.refusal});
  if (!result.complete)
    cases.push_back({"run", "complete", Verdict::undecided, "it was interrupted"});
  return junit_xml("proxcheck verify", std::move(cases), seconds_of("total"));
}

}  // namespace proxcheck
