#pragma once

#include <tuple>
#include <type_traits>

#include "oracle/arithmetic/real_algebra.hpp"
#include "src/schemes/registry.hpp"

namespace proxcheck {

/// A method chosen at run time, in the scalars that claims run it in.
struct Method {
  MethodShape shape;
  Stepper<Real> enclosed;
  Stepper<double> in_double;
  Stepper<float> in_float;

  static Method of(const Scheme& scheme);

  template <SolverMethod M>
  static Method of() {
    const auto is_listed = []<class... Listed>(Listed...) {
      return std::disjunction<std::is_same<M, Listed>...>();
    };
    if constexpr (decltype(std::apply(is_listed, MethodTemplates()))::value) {
      return of(scheme_named(M::kShape.name));
    } else {
      return {M::kShape, Stepper<Real>::of<M>(), Stepper<double>::of<M>(), Stepper<float>::of<M>()};
    }
  }

  /// The scheme that `enclosed` runs. Null if there never was one, or if the method has been
  /// altered since, as a mutant is.
  [[nodiscard]] const Scheme* scheme() const;
};

}  // namespace proxcheck
