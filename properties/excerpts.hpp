#pragma once

#include <string>

#include "properties/claim.hpp"

// A sum over all draws in fractions is out of reach on a large problem. The claims that need one
// run on *excerpts*: a few of its operators, in a few of its coordinates, chosen anew for each
// case.
namespace proxcheck {

/// The regime of a case that ran on an excerpt.
constexpr const char* kOnExcerpt = "on an excerpt";

/// Is the problem large, with only terms that can be restricted to some coordinates?
bool takes_excerpts(const Problem& problem);

/// Can the claim be tried on all of such a problem, in about the time that it takes to read it?
bool runs_at_full_size(const Claim& claim, const Bound& guarantee, const Problem& problem);

/// With those of the instance's settings that still have a meaning.
Instance excerpt_of(const Instance& whole, Die die);

/// What `verify` covers of the problem, as a sentence.
std::string coverage_of(const Problem& problem, std::uint64_t cases);

/// How many cases of each claim suit a gate.
std::uint64_t affordable_cases(const Problem& problem);

}  // namespace proxcheck
