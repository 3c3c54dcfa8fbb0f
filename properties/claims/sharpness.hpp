#pragma once

#include "properties/claim.hpp"

namespace proxcheck {

/// Is every operator affine, with the matrix μI?
bool is_multiple_of_identity(const Problem& problem, const Rational& mu);

/// Checks that E V⁺ is exactly ratio·factor·V at the start.
Outcome check_ratio(const Application& applied, const Rational& ratio);

/// The instances on which the factor's first branch, 1/(1+γμ), is met exactly: the memory is at x*,
/// x − x* is a direction in which every matrix acts as μ, and γ is at most the best step.
Claim first_branch_sharpness(const Bound& guarantee);

}  // namespace proxcheck
