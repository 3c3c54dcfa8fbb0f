#pragma once

#include <cstdint>
#include <vector>

#include "oracle/expectation/moment_sequence.hpp"
#include "queries/experiments/result.hpp"

// What every curve of the squared error is made of.
namespace proxcheck {

/// The median and the band of the paths' errors. NaN counts as infinite.
CurvePoint quantiles_of(std::vector<double> errors);

/// E‖xᵏ − x*‖², proven to six digits or to be below `negligible`. Else it throws WorkLimit.
double expected_error(MomentSequence& moments, std::uint64_t k, double negligible);

/// The step to look at next: about a tenth further.
inline std::uint64_t next_look(std::uint64_t k) { return k + 1 + k / 10; }

/// The share of the way from one error to another at which `target` is met, if the logarithm falls
/// evenly.
double share_to_target(double before, double after, double target);

}  // namespace proxcheck
