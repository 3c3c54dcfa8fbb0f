#pragma once

#include "src/methods/method.hpp"

namespace proxcheck {

/// Algorithm 3: h = a_ξ − a, both taken at a snapshot w that moves to x⁺ when the coin falls.
struct LSvrpRule {
  static constexpr MethodShape kShape{"l-svrp", Memory::snapshot};

  /// The paper prints a⁰ ∈ A(x⁰). Its theorem needs a⁰ ∈ A(w⁰).
  template <OperatorFamily F>
  static StateOf<F> start(F& family, const StartOf<F>& from) {
    StateOf<F> state{.x = from.x0, .w = {from.w0.empty() ? from.x0 : from.w0.front()}};
    family.mean_element(state.w.front(), state.mean);
    return state;
  }

  template <OperatorFamily F>
  static void correct(F& family, StateOf<F>& state, const typename F::Sample& xi) {
    family.element(xi, state.w.front(), state.h);
    state.h -= state.mean;
  }

  template <OperatorFamily F>
  static void remember(F& family, StateOf<F>& state, const DrawOf<F>& draw) {
    if (!draw.coin) return;
    state.w.front() = state.x;
    family.mean_element(state.x, state.mean);
  }
};

using LSvrp = CorrectedProximalPoint<LSvrpRule>;

}  // namespace proxcheck
