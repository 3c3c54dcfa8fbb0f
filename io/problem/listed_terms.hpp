#pragma once

#include <vector>

#include "io/problem/json_field.hpp"
#include "src/terms/list.hpp"

namespace proxcheck::io {

/// An operator's "terms". Each kind says which keys it has, so none is named here.
std::vector<terms::Listed<Rational>> read_listed_terms(const JsonField& list, Index dimension);

}  // namespace proxcheck::io
