#pragma once

#include <concepts>
#include <functional>
#include <string_view>

#include "src/methods/state.hpp"
#include "src/operators/family.hpp"

namespace proxcheck {

/// The points w that a method keeps beside x.
enum class Memory {
  none,
  snapshot,  ///< one point, and the method flips a coin
  table,     ///< one for each operator, with an element at each
};

/// What a method keeps and draws. A method written as a template states the first three fields. A
/// scheme derives them all. Ask the functions, which serve both.
struct MethodShape {
  std::string_view name;
  Memory memory = Memory::none;
  std::size_t batch = 1;  ///< independent indices in one draw; `batch_member` reads them

  std::size_t more_vectors = 0;  ///< beside those of `memory`
  bool coin = false;             ///< with or without a snapshot
  bool distinct = false;         ///< it draws a Draw::batch, whose size is a setting of the run
  std::size_t more_tables = 0;
  std::size_t more_coins = 0;
  bool no_index = false;

  [[nodiscard]] bool has_table() const { return memory == Memory::table; }
  [[nodiscard]] bool flips_coin() const { return coin || memory == Memory::snapshot; }
  [[nodiscard]] std::size_t tables() const { return has_table() ? 1 + more_tables : 0; }
  [[nodiscard]] std::size_t coins() const { return flips_coin() ? 1 + more_coins : 0; }
  [[nodiscard]] bool draws_index() const { return !no_index; }  ///< or a batch of them
  [[nodiscard]] bool draws_batch() const { return distinct; }
  [[nodiscard]] bool draws_uniformly() const { return has_table() || distinct; }

  /// The points beside x that are no rows of a table.
  [[nodiscard]] std::size_t vectors() const {
    return more_vectors + (memory == Memory::snapshot ? 1 : 0);
  }
  [[nodiscard]] std::size_t rows(std::size_t operators) const { return tables() * operators; }
  [[nodiscard]] std::size_t points(std::size_t operators) const {
    return rows(operators) + vectors();
  }
  [[nodiscard]] bool keeps_points() const { return points(1) != 0; }

  bool operator==(const MethodShape&) const = default;
};

template <class F>
using StateOf = State<typename F::Point>;
template <class F>
using StartOf = Start<typename F::Point>;
template <class F>
using DrawOf = Draw<typename F::Sample>;

template <class M>
concept SolverMethod = requires(Family<double>& family, const Start<Vector<double>>& start,
                                State<Vector<double>>& state, const Draw<>& draw) {
  { M::kShape } -> std::convertible_to<MethodShape>;
  { M::start(family, start) } -> std::same_as<State<Vector<double>>>;
  M::step(family, state, draw);
};

/// The step that all four methods share, x⁺ = J_ξ(x + γh). A rule forms h and updates the memory.
template <class Rule>
struct CorrectedProximalPoint : Rule {
  template <OperatorFamily F>
  static void step(F& family, StateOf<F>& state, const DrawOf<F>& draw) {
    Rule::correct(family, state, draw.sample);
    state.z = state.x + state.h * family.gamma();
    family.resolvent(draw.sample, state.z, state.x);
    Rule::remember(family, state, draw);
  }
};

/// A method chosen at run time, in one scalar.
template <class T>
struct Stepper {
  std::function<State<Vector<T>>(Family<T>&, const Start<Vector<T>>&)> start;
  std::function<void(Family<T>&, State<Vector<T>>&, const Draw<>&)> step;

  template <SolverMethod M>
  static Stepper of() {
    return {[](Family<T>& family, const Start<Vector<T>>& from) { return M::start(family, from); },
            [](Family<T>& family, State<Vector<T>>& state, const Draw<>& draw) {
              M::step(family, state, draw);
            }};
  }
};

}  // namespace proxcheck
