#pragma once

#include <proxcheck/oracle/spectrum.hpp>

namespace proxcheck {

/// The largest μ with ⟨Bx, x⟩ ≥ μ‖x‖² for the operator's linear part B. The other terms are
/// monotone, so the whole operator is μ-strongly monotone.
Real monotonicity(const Operator<Rational>& op, int digits);

/// Is ⟨Bx, x⟩ ≥ μ‖x‖² for all x?
Verdict is_strongly_monotone(const Operator<Rational>& op, const Rational& mu);

/// ‖B‖² in the spectral norm.
Real linear_norm2(const Operator<Rational>& op, int digits);

/// Throws an InputError that names an operator with kinks or a nonlinear loss whose resolvent may
/// not be single-valued at this step size. An affine operator needs only I + γB to be regular.
void require_resolvents(const Problem& problem, const Rational& gamma);

}  // namespace proxcheck
