#pragma once

#include "python/native/object.hpp"

// What the package needs in order to record a method or a theorem.
namespace proxcheck::python {

/// The text of a formula, with what is constant worked out.
Object simplify_formula(const Object& text);

/// From the JSON of one: its handle, and the text of its file.
Object read_method(const Object& json);
Object read_theorem(const Object& json);

}  // namespace proxcheck::python
