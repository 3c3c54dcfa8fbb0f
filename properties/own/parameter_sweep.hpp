#pragma once

#include "properties/generators/problems.hpp"
#include "properties/own/constants.hpp"

namespace proxcheck::own {

/// Chooses all that the case leaves unstated: γ, the start, k, and the user's own parameters, which
/// are positive. Where a side condition bounds a parameter, that goes inside it or onto its edge.
void sweep_parameters(Case& swept, const Theorem& theorem, const Analysis& analysis,
                      const NamedValues<Rational>& constants, Die& die);

}  // namespace proxcheck::own
