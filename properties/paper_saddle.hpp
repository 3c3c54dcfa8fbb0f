#pragma once

#include <cstdint>

#include "src/multiprecision/instance.hpp"

namespace proxcheck {

/// The seed of `builtin:paper-saddle`.
constexpr std::uint64_t kPaperSaddleSeed = 1;

/// The saddle-point problem of the paper's §7: 200 operators [M Qᵀ; −Q N]·x + r in 3 + 4
/// dimensions. The paper does not say how the eigenvectors of M and N are drawn; here they are
/// Haar-distributed. Entries are short decimals, the same on every platform. The least eigenvalue
/// of each M and N is exactly 1, and the others are 10, 100 and 1000 to about six digits.
Problem paper_saddle(std::uint64_t seed);

}  // namespace proxcheck
