#pragma once

#include <optional>
#include <string_view>

#include "properties/application.hpp"

namespace proxcheck {

/// A step size, and the bound that says what it achieves: E V⁺ ≤ factor·V.
struct ProvenStep {
  const Bound* bound;  ///< in the subject that was searched
  Rational gamma;
  Rational factor;
};

/// The advised step with the least factor, among all bounds on the method whose assumptions the
/// problem meets. p, the batch and any stated constants are the instance's. Empty if none of them
/// has a best step, as for SPPM. Throws Unavailable, with the first bound's reason, if none
/// applies.
std::optional<ProvenStep> best_proven_step(const Subject& subject, std::string_view method,
                                           const Analysis& analysis, const Instance& instance);

}  // namespace proxcheck
