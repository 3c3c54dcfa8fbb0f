#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "oracle/verdict.hpp"
#include "src/multiprecision/instance.hpp"

namespace proxcheck {

/// Something that happened at a numbered case. The least number wins, so that the result does not
/// depend on the order in which cases ran.
struct Remark {
  std::uint64_t case_number = 0;
  std::string text;
};

struct Witness {
  Remark remark;
  Instance instance;
  std::string file{};    ///< where it was saved, if it was
  std::string replay{};  ///< the command that replays it
};

/// The counts of one claim over any set of cases. Tallies of disjoint sets add up.
struct Tally {
  std::uint64_t cases = 0;  ///< decided: they held or were violated
  std::uint64_t violations = 0;
  std::uint64_t undecided = 0;  ///< and not replaced
  std::uint64_t replaced =
      0;  ///< undecided cases, as irrational ones can be, each replaced by another
  std::uint64_t skipped = 0;  ///< candidates to which the claim did not apply
  std::map<std::string, std::uint64_t> regimes{};
  std::optional<double> closest{};  ///< the greatest value ÷ bound
  std::optional<Remark> why_undecided{};
  std::optional<Remark> why_skipped{};
  std::optional<Witness> witness{};

  void add(const Tally& other);

  /// With no decided case it is never `holds`.
  [[nodiscard]] Verdict verdict() const;
};

struct ClaimResult {
  std::string id;
  std::string statement;
  std::string evidence;
  std::string proof;
  std::string repair;
  Verdict expected = Verdict::holds;
  Tally tally{};
  bool complete = true;  ///< false if the run was interrupted before all its cases

  [[nodiscard]] Verdict verdict() const;
  /// Why the verdict is what it is; empty if it holds and there is nothing to add.
  [[nodiscard]] std::string reason() const;
};

struct MutantResult {
  std::string id;
  std::string description;
  std::vector<std::string> caught_by{};
};

struct Shard {
  std::uint64_t index = 1;
  std::uint64_t count = 1;
};

struct VerifyResult {
  std::uint64_t seed = 0;
  std::uint64_t cases = 0;  ///< asked for, for each claim, over all shards
  Shard shard{};
  std::optional<std::string> problem{};           ///< its name, if one was given
  std::string fingerprint{};                      ///< of that problem and what was stated about it
  std::map<std::string, std::string> settings{};  ///< γ and the constants that were used on it
  std::string refusal{};  ///< why something that was stated about it is not valid, if it is not
  std::vector<ClaimResult> claims{};
  std::optional<std::vector<MutantResult>> mutants{};
  bool complete = true;
  std::map<std::string, double> seconds{};  ///< the only part that varies from run to run
  std::string coverage{};                   ///< what of a given problem the cases ran on

  /// `holds` if every claim got its expected verdict and every mutant was caught.
  [[nodiscard]] Verdict verdict() const;

  /// What one claim contributes to that.
  [[nodiscard]] Verdict standing_of(const ClaimResult& claim) const;
};

/// The result of one unsharded run. Missing, repeated, interrupted or mismatched shards are an
/// InputError that names them by `names`.
VerifyResult merge_shards(const std::vector<VerifyResult>& shards,
                          const std::vector<std::string>& names);

}  // namespace proxcheck
