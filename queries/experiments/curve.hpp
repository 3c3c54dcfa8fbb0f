#pragma once

#include "properties/bound.hpp"
#include "queries/experiments/result.hpp"

namespace proxcheck {

struct CurveRequest {
  std::string label;
  const Bound* guarantee;
  Parameters parameters;  ///< taken as given, valid or not
  std::uint64_t most_steps;
  std::size_t paths;
  std::uint64_t seed;  ///< path j draws the same indices in every curve of one seed
};

/// Follows a method from (1, ..., 1) on an affine problem, at steps about a tenth apart, until the
/// error is far below kTargetError or the steps run out.
Curve compute_curve(const Analysis& analysis, const CurveRequest& request);

}  // namespace proxcheck
