#pragma once

#include "src/schemes/interpreter.hpp"
#include "src/schemes/registry.hpp"

namespace proxcheck {

/// Calls visit with an object whose `start` and `step` run the scheme on numbers of type T: the
/// template that it was recorded from, or else an interpreter.
template <class T, class Visit>
void visit_steps(const Scheme& scheme, Visit visit) {
  if (!visit_template(scheme, visit)) visit(Interpreter<T>(scheme));
}

/// The result does not refer to the scheme.
template <class T>
Stepper<T> stepper_of(const Scheme& scheme) {
  Stepper<T> stepper;
  visit_steps<T>(scheme, [&](const auto& method) {
    stepper = {[method](Family<T>& family, const Start<Vector<T>>& from) {
                 return method.start(family, from);
               },
               [method](Family<T>& family, State<Vector<T>>& state, const Draw<>& draw) {
                 method.step(family, state, draw);
               }};
  });
  return stepper;
}

}  // namespace proxcheck
