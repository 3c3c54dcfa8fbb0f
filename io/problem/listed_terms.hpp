#pragma once

#include "io/problem/json_field.hpp"
#include "src/terms/catalogue/evaluator.hpp"

namespace proxcheck::io {

/// A term, or just the name of its kind. Each kind says which keys it has, so none is named here.
/// Whether the keys fit each other is left to `terms::function_of`.
terms::Description read_term(const JsonField& field);

/// The dimension that a list within one of these terms gives.
std::optional<Index> dimension_in_terms(const JsonField& list);

/// An operator's "terms".
void read_listed_terms(const JsonField& list, Operator<Rational>& op);

}  // namespace proxcheck::io
