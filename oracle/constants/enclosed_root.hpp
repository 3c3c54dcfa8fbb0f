#pragma once

#include "oracle/arithmetic/real_algebra.hpp"
#include "src/operators/splitting.hpp"

namespace proxcheck {

/// Encloses the root of a splitting whose sum is μ-strongly monotone, to about 100 digits. A root
/// that is made of short fractions is found exactly.
///
/// Floating point proposes a u. With x = prox(u), the vector F(x) + (u − x)/step is an element of
/// the sum at x, so the root is within its length over μ of x. Both are evaluated in enclosures.
RealVector enclosed_root(const Splitting<Rational>& sum, const Rational& mu);

}  // namespace proxcheck
