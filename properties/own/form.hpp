#pragma once

#include <optional>

#include "oracle/expectation/lyapunov.hpp"
#include "src/schemes/theorem.hpp"

// A theorem's numbers at given values of its names, with no problem at hand.
namespace proxcheck::own {

/// Whether a side condition holds. One whose formula has no value does not.
Verdict meets(const Theorem::Condition& condition, const NamedValues<Real>& values, std::size_t n);

/// The right side less the left, and the least of those if it has one for each operator.
std::optional<Real> slack_of(const Theorem::Condition& condition, const NamedValues<Real>& values,
                             std::size_t n);

/// A FormulaError if V can be negative. Throws Imprecise if that is not
/// decided.
void require_nonnegative(const Theorem& theorem, const NamedValues<Real>& values, std::size_t n);

/// V as the certificates take it, though a weight may be negative. Empty if a number is irrational
/// or depends on i, or if the method has a second table, or V reads the elements at a vector.
std::optional<QuadraticForm> quadratic_form(const Theorem& theorem,
                                            const NamedValues<Rational>& values);

/// The weight, if V is ‖x − x*‖² + weight·Σ‖w − x*‖², for which there are certificates of any size.
std::optional<Rational> plain_weight(const QuadraticForm& form, const MethodShape& shape);

/// The InputError for a formula that has no value, with the user's line.
[[noreturn]] void refuse(const Theorem& theorem, const FormulaError& error);

}  // namespace proxcheck::own
