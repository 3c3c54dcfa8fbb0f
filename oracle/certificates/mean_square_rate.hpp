#pragma once

#include "oracle/arithmetic/enclosure.hpp"
#include "oracle/expectation/process.hpp"

namespace proxcheck {

/// The spectral radius of Φ(S) = E[T S Tᵀ]: the rate at which the expected squared error of the
/// linear part falls in the long run. It is at most any factor that a certificate admits, such as
/// `sharp`'s upper end. A small state gets `digits` digits, a middling one about eight, and a large
/// one only [0, sharp].
Enclosure mean_square_rate(const Setup& setup, const Enclosure& sharp, int digits);

}  // namespace proxcheck
