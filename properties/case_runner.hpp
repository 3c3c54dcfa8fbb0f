#pragma once

#include <cstdint>
#include <optional>

#include "properties/claim.hpp"

namespace proxcheck {

/// A user's problem with what was stated about it, in place of generated ones.
struct GivenProblem {
  const Analysis& analysis;
  const Instance& instance;
};

struct CaseResult {
  Outcome outcome;
  Case swept;  ///< if it was violated, the instance also states the constants that were used
};

/// The regime of a case in which a bound's factor is not below 1.
constexpr const char* kNoContraction = "factor of 1 or more";

/// Builds one case of a claim from the dice, sweeps its settings and checks it.
CaseResult run_case(const Claim& claim, const Subject& subject, const Dice& dice,
                    const GivenProblem* given = nullptr);

/// An irrational case that stays undecided may be replaced by another, since enclosures cannot
/// decide an equality. A claim still holds only if that happens in at most this share of its cases.
constexpr double kMostReplacedShare = 0.05;
bool may_be_replaced(const CaseResult& result);

}  // namespace proxcheck
