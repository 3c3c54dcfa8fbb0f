#pragma once

#include "src/operators/operator.hpp"
#include "src/terms/catalogue/description.hpp"

// The catalogue's side of src/terms/listed.hpp.
namespace proxcheck::terms {

/// Adds a term to an operator. A quadratic summand joins its matrix and offset, where the constants
/// look for it. An InputError if the term is not convex, or does not fit.
void add_listed(Description term, Operator<Rational>& op);

const Description& description_of(const Evaluator& evaluator);

/// The answer at any point of a box, for any step in a span.
Spans enclosed_answer(const Evaluator& evaluator, Ask ask, const Spans& x, const Span& step,
                      const Accuracy& accuracy);

}  // namespace proxcheck::terms
