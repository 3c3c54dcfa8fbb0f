#pragma once

#include "oracle/verified/data_rows.hpp"

// The similarity constants of data rows with a smooth loss, leaving the 1-norm aside.
// docs/large-problems.md derives them.
namespace proxcheck::verified {

/// For the squared loss, the least constants.
Ball affine_expected_similarity(const DataRows& rows);
Ball affine_average_similarity(const DataRows& rows);

/// For the logistic loss, a valid constant at the upper end, and a ratio that some point attains at
/// the lower. `predictions` encloses those of x*, and need not be finite.
Ball logistic_expected_similarity(const DataRows& rows, const Balls& predictions);
Ball logistic_average_similarity(const DataRows& rows, const Balls& predictions);

}  // namespace proxcheck::verified
