#pragma once

#include "oracle/worst_case/forms.hpp"
#include "oracle/worst_case/step.hpp"
#include "src/multiprecision/instance.hpp"

namespace proxcheck::worst_case {

/// V and E V⁺ as forms in the coordinates of the error: those of each vector, then of each row.
struct AffineForms {
  Form before;
  Form after;
  Index order;

  [[nodiscard]] Form left_by(const Rational& factor) const { return factor * before - after; }
  [[nodiscard]] ExactMatrix matrix_of(const Form& form) const;
};

/// On the problem's linear part, in fractions. This shares no code with the routine that `certify`
/// decides by. A state of more than 64 numbers, or more than 2,000 draws, is a WorkLimit.
AffineForms affine_forms(const Step& step, const Problem& problem, const QuadraticForm& lyapunov);

}  // namespace proxcheck::worst_case
