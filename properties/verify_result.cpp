#include "properties/verify_result.hpp"

#include <algorithm>
#include <span>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "properties/case_runner.hpp"
#include "properties/excerpts.hpp"

namespace proxcheck {
namespace {

std::uint64_t number_of(const Remark& remark) { return remark.case_number; }
std::uint64_t number_of(const Witness& witness) { return witness.remark.case_number; }

template <class T>
void keep_earlier(std::optional<T>& kept, const std::optional<T>& other) {
  if (other && (!kept || number_of(*other) < number_of(*kept))) kept = other;
}

const char* first_difference(const VerifyResult& a, const VerifyResult& b) {
  if (a.seed != b.seed) return "seed";
  if (a.cases != b.cases) return "number of cases";
  if (a.shard.count != b.shard.count) return "number of shards";
  if (a.fingerprint != b.fingerprint) return "problem or settings";
  if (a.mutants.has_value() != b.mutants.has_value()) return "use of --mutants";
  const bool same_claims =
      std::ranges::equal(a.claims, b.claims, {}, &ClaimResult::id, &ClaimResult::id);
  return same_claims ? nullptr : "claims";
}

/// The shards in the order of their indices.
std::vector<const VerifyResult*> whole_set(const std::vector<VerifyResult>& shards,
                                           const std::vector<std::string>& names) {
  std::map<std::uint64_t, std::size_t> positions;
  for (std::size_t s = 0; s < shards.size(); ++s) {
    if (const char* difference = first_difference(shards.front(), shards[s])) {
      throw InputError(
          fmt::format("{} and {} differ in their {}", names.front(), names[s], difference));
    }
    if (!shards[s].complete)
      throw InputError(names[s] + ": the shard was interrupted; run it again");
    const auto [earlier, is_new] = positions.emplace(shards[s].shard.index, s);
    if (!is_new) {
      throw InputError(fmt::format("{} and {} are both shard {}", names[earlier->second], names[s],
                                   earlier->first));
    }
  }
  std::vector<const VerifyResult*> ordered;
  for (std::uint64_t index = 1; index <= shards.front().shard.count; ++index) {
    if (!positions.contains(index)) {
      throw InputError(fmt::format("shard {}/{} is missing", index, shards.front().shard.count));
    }
    ordered.push_back(&shards[positions[index]]);
  }
  return ordered;
}

}  // namespace

void Tally::add(const Tally& other) {
  // A case that stays undecided explains more than one that was replaced.
  if (undecided == 0 && other.undecided > 0) why_undecided.reset();
  if (undecided == 0 || other.undecided > 0) keep_earlier(why_undecided, other.why_undecided);
  cases += other.cases;
  violations += other.violations;
  undecided += other.undecided;
  replaced += other.replaced;
  skipped += other.skipped;
  for (const auto& [regime, count] : other.regimes) regimes[regime] += count;
  closest = std::max(closest, other.closest);
  keep_earlier(why_skipped, other.why_skipped);
  keep_earlier(witness, other.witness);
}

Verdict Tally::verdict() const {
  // In a short run, a few replacements are no sign that the share is high.
  constexpr double kAlwaysAllowed = 3;
  if (violations > 0) return Verdict::violated;
  const double allowed = kAlwaysAllowed + kMostReplacedShare * static_cast<double>(cases);
  if (undecided > 0 || static_cast<double>(replaced) > allowed) return Verdict::undecided;
  if (cases > 0) return Verdict::holds;
  return skipped > 0 && replaced == 0 ? Verdict::not_applicable : Verdict::undecided;
}

Verdict ClaimResult::verdict() const {
  return both(tally.verdict(), complete ? Verdict::holds : Verdict::undecided);
}

std::string ClaimResult::reason() const {
  if (verdict() == Verdict::holds) {
    const auto count_of = [this](const char* regime) {
      return tally.regimes.contains(regime) ? tally.regimes.at(regime) : 0;
    };
    std::vector<std::string> remarks;
    if (count_of(kOnExcerpt) == tally.cases) {
      remarks.emplace_back("on excerpts");
    } else if (count_of(kOnExcerpt) > 0) {
      remarks.push_back(fmt::format("on excerpts in {} of the cases", count_of(kOnExcerpt)));
    }
    if (count_of(kNoContraction) == tally.cases) {
      remarks.emplace_back("the factor is 1 or more in every case, so this shows no convergence");
    }
    return fmt::format("{}", fmt::join(remarks, "; "));
  }
  if (tally.witness) return tally.witness->remark.text;
  if (!complete) return "the run was interrupted";
  if (verdict() == Verdict::not_applicable && tally.why_skipped) return tally.why_skipped->text;
  return tally.why_undecided ? tally.why_undecided->text : "no case was run";
}

Verdict VerifyResult::standing_of(const ClaimResult& claim) const {
  const Verdict found = claim.verdict();
  if (found == claim.expected) return Verdict::holds;
  if (found == Verdict::undecided || (found == Verdict::not_applicable && problem)) return found;
  return Verdict::violated;
}

Verdict VerifyResult::verdict() const {
  Verdict overall = complete ? Verdict::holds : Verdict::undecided;
  bool any_applies = false;
  for (const ClaimResult& claim : claims) {
    if (standing_of(claim) == Verdict::not_applicable) continue;
    any_applies = true;
    overall = both(overall, standing_of(claim));
  }
  const auto survived = [](const MutantResult& mutant) { return mutant.caught_by.empty(); };
  if (complete && mutants && std::ranges::any_of(*mutants, survived)) return Verdict::violated;
  if (!refusal.empty() && overall == Verdict::holds) return Verdict::not_applicable;
  return any_applies ? overall : both(overall, Verdict::not_applicable);
}

VerifyResult merge_shards(const std::vector<VerifyResult>& shards,
                          const std::vector<std::string>& names) {
  const std::vector<const VerifyResult*> ordered = whole_set(shards, names);
  VerifyResult merged = *ordered.front();
  merged.shard = {};
  for (const VerifyResult* shard : std::span(ordered).subspan(1)) {
    for (std::size_t c = 0; c < merged.claims.size(); ++c) {
      // Every shard runs an erratum's one case.
      if (merged.claims[c].expected == Verdict::holds)
        merged.claims[c].tally.add(shard->claims[c].tally);
    }
    if (merged.mutants) {
      merged.mutants->insert(merged.mutants->end(), shard->mutants->begin(), shard->mutants->end());
    }
    merged.settings.insert(shard->settings.begin(), shard->settings.end());
    for (const auto& [part, time] : shard->seconds) merged.seconds[part] += time;
  }
  if (merged.mutants) std::ranges::sort(*merged.mutants, {}, &MutantResult::id);
  return merged;
}

}  // namespace proxcheck
