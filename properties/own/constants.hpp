#pragma once

#include "oracle/expectation/fixed_point.hpp"
#include "properties/application.hpp"
#include "src/schemes/theorem.hpp"

// What a user's theorem assumes of a problem. Each of these throws Unavailable if that fails.
namespace proxcheck::own {

/// Each constant that the theorem or its method reads: as stated once it has been
/// checked, or else as certified. For a method that splits the operators, L is that of the Fᵢ.
NamedValues<Rational> valid_constants(const Theorem& theorem, const Analysis& analysis,
                                      const Instance& instance);

/// Writes those that are one number into the instance, so that a replay uses the same ones.
void state_constants(const NamedValues<Rational>& constants, Instance& instance);

/// x*, with the elements there if V or the method's fixed point needs them.
SolvedPoint solved_point(const Theorem& theorem, const Analysis& analysis);

}  // namespace proxcheck::own
