#pragma once

#include "python/native/object.hpp"

// What the class Problem needs. _core.pyi describes each function.
namespace proxcheck::python {

Object load_problem(const Object& handle, const Object& given);
Object problem_json(const Object& job, const Object& problem);
Object data_rows(const Object& problem);

}  // namespace proxcheck::python
