#pragma once

#include <cstddef>

#include "src/methods/method.hpp"

namespace proxcheck {

/// Algorithm 4: h = a_i − ā, from a table of the elements last seen.
struct PointSagaRule {
  static constexpr MethodShape kShape{"point-saga", Memory::table};

  /// The points w serve only the analysis, so they are tracked only if the start lists them.
  template <FiniteFamily F>
  static StateOf<F> start(F& family, const StartOf<F>& from) {
    StateOf<F> state{.x = from.x0, .w = from.w0, .table = from.a0};
    state.table.resize(family.size());
    state.mean.setZero(from.x0.size());
    for (std::size_t i = 0; i < family.size(); ++i) {
      if (from.a0.empty())
        family.element(i, from.w0.empty() ? from.x0 : from.w0[i], state.table[i]);
      state.mean += state.table[i];
    }
    state.mean /= count(family);
    return state;
  }

  template <OperatorFamily F>
  static void correct(F& /*family*/, StateOf<F>& state, const typename F::Sample& i) {
    state.h = state.table[i] - state.mean;
  }

  /// Stores (z − x⁺)/γ, the element of A_i(x⁺) that the resolvent has just found.
  template <OperatorFamily F>
  static void remember(F& family, StateOf<F>& state, const DrawOf<F>& draw) {
    auto& slot = state.table[draw.sample];
    state.mean -= slot / count(family);
    slot = (state.z - state.x) / family.gamma();
    state.mean += slot / count(family);
    if (!state.w.empty()) state.w[draw.sample] = state.x;
  }

 private:
  template <OperatorFamily F>
  static auto count(const F& family) {
    return static_cast<typename F::Point::Scalar>(family.size());
  }
};

using PointSaga = CorrectedProximalPoint<PointSagaRule>;

}  // namespace proxcheck
