#pragma once

#include <utility>
#include <vector>

#include "judge/steps/recollection.hpp"

namespace proxcheck::judge {

/// Puts a state back as it was before one step, without a copy of the rows that were not drawn.
class StepUndo {
 public:
  StepUndo(WideState& state, const MethodShape& shape, std::size_t operators, const Draw<>& draw)
      : state_(state), k_(state.k), numbers_(state.numbers) {
    keep(state.x);
    keep(state.mean);
    for (WideVector& mean : state.derived) keep(mean);
    for (std::size_t p = shape.rows(operators); p < state.w.size(); ++p) keep(state.w[p]);
    for (std::size_t t = 0; t < shape.tables(); ++t) {
      for (const std::size_t i : drawn_indices(draw)) {
        keep(state.w[t * operators + i]);
        keep(state.table[t * operators + i]);
      }
    }
  }
  StepUndo(const StepUndo&) = delete;
  StepUndo& operator=(const StepUndo&) = delete;

  ~StepUndo() {
    for (auto& [place, value] : kept_) place->swap(value);
    state_.k = k_;
    state_.numbers.swap(numbers_);
  }

 private:
  void keep(WideVector& value) { kept_.emplace_back(&value, value); }

  WideState& state_;
  std::uint64_t k_;
  std::vector<Wide> numbers_;
  std::vector<std::pair<WideVector*, WideVector>> kept_;
};

}  // namespace proxcheck::judge
