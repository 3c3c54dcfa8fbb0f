#pragma once

#include "python/native/object.hpp"

// What `check_prox` needs beyond a request. _core.pyi describes the arguments.
namespace proxcheck::python {

Object make_responder(const Object& function);
Object term_keys(const Object& handle, const Object& given);

}  // namespace proxcheck::python
