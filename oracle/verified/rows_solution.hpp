#pragma once

#include "oracle/verified/data_rows.hpp"

namespace proxcheck::verified {

/// Encloses x*. A coordinate that is proven to lie on a kink of the 1-norm is exactly 0.
/// Throws Unproven if no solution is shown to be unique.
Balls solution_of(const DataRows& rows);

/// σ*², from such an enclosure. Rows on a hinge's kink leave it a range.
Ball least_variance_of(const DataRows& rows, const Balls& solution);

}  // namespace proxcheck::verified
