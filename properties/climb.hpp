#pragma once

#include "properties/case_runner.hpp"

namespace proxcheck {

/// Searches for a violation: turns a few faces at a time, and keeps each change that brings the
/// value no further from its bound. Gives the dice of the last case kept.
Dice climb(const Claim& claim, const Subject& subject, Dice dice, const GivenProblem* given,
           std::uint64_t steps);

}  // namespace proxcheck
