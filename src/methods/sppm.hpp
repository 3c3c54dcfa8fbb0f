#pragma once

#include "src/methods/method.hpp"

namespace proxcheck {

/// Algorithm 1: no correction and no memory. With one operator it is the proximal point method.
struct SppmRule {
  static constexpr MethodShape kShape{"sppm", Memory::none};

  template <OperatorFamily F>
  static StateOf<F> start(F& /*family*/, const StartOf<F>& from) {
    return {.x = from.x0};
  }

  template <OperatorFamily F>
  static void correct(F& /*family*/, StateOf<F>& state, const typename F::Sample& /*xi*/) {
    state.h.setZero(state.x.size());
  }

  template <OperatorFamily F>
  static void remember(F& /*family*/, StateOf<F>& /*state*/, const DrawOf<F>& /*draw*/) {}
};

using Sppm = CorrectedProximalPoint<SppmRule>;

}  // namespace proxcheck
