#pragma once

#include "python/native/object.hpp"
#include "requests/arguments.hpp"

namespace proxcheck::python {

/// A solver that takes the GIL and asks the function, which must outlive it. The function gets a
/// line of `conform`'s protocol, and returns the kind of its answer, a remark, and the iterates.
requests::Solver solver_in(const Object& function);

}  // namespace proxcheck::python
