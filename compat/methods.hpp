#pragma once

#include <string>
#include <string_view>
#include <tuple>

#include "src/error.hpp"
#include "src/methods/l_svrp.hpp"
#include "src/methods/point_saga.hpp"
#include "src/methods/sppm.hpp"
#include "src/methods/sppm_oc.hpp"

// Release 0.1 looked up its four methods here, with nothing but Eigen. Today see scheme_named.
namespace proxcheck {

using ShippedMethods = std::tuple<Sppm, SppmOc, LSvrp, PointSaga>;

/// "sppm, sppm-oc, ...", for messages.
inline std::string method_names() {
  std::string names;
  std::apply([&](auto... m) { ((names += ", " + std::string(m.kShape.name)), ...); },
             ShippedMethods{});
  return names.substr(2);
}

/// Calls visit(M{}) for the shipped method M of that name.
template <class Visit>
void visit_method(std::string_view name, Visit visit) {
  const auto offer = [&](auto method) {
    return method.kShape.name == name && (visit(method), true);
  };
  if (!std::apply([&](auto... method) { return (offer(method) || ...); }, ShippedMethods{})) {
    throw InputError("unknown method '" + std::string(name) + "'; choose one of " + method_names());
  }
}

inline MethodShape method_shape(std::string_view name) {
  MethodShape shape;
  visit_method(name, [&](auto method) { shape = method.kShape; });
  return shape;
}

template <class T>
Stepper<T> stepper_named(std::string_view name) {
  Stepper<T> stepper;
  visit_method(name, [&]<class M>(M) { stepper = Stepper<T>::template of<M>(); });
  return stepper;
}

}  // namespace proxcheck
