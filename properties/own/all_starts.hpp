#pragma once

#include "properties/claim.hpp"
#include "properties/own/applied.hpp"

namespace proxcheck::own {

struct AllStarts {
  Outcome outcome;
  std::optional<Start<ExactVector>> witness{};  ///< present just if it is violated
};

/// Decides E V⁺ ≤ factor·V + plus for every start of an affine problem, at the instance's k. It is
/// violated only once one step from the witness has shown so.
AllStarts check_all_starts(const Applied& applied);

/// The closeness and the lead at the worst start, which are far cheaper. The rest means nothing.
Outcome estimate_worst_start(const Applied& applied);

}  // namespace proxcheck::own
