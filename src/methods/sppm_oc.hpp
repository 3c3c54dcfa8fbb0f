#pragma once

#include "src/methods/sppm.hpp"

namespace proxcheck {

/// Algorithm 2: h = a_ξ − a, both taken at x.
struct SppmOcRule : SppmRule {
  static constexpr MethodShape kShape{"sppm-oc", Memory::none};

  template <OperatorFamily F>
  static void correct(F& family, StateOf<F>& state, const typename F::Sample& xi) {
    family.element(xi, state.x, state.h);
    family.mean_element(state.x, state.mean);
    state.h -= state.mean;
  }
};

using SppmOc = CorrectedProximalPoint<SppmOcRule>;

}  // namespace proxcheck
