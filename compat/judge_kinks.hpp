#pragma once

#include "judge/steps/kinks.hpp"

// Release 0.1's judge had kink geometry of its own.
namespace proxcheck::judge {

inline std::vector<Feature<Wide>> hinge_direction(const Loss<Wide>& loss, Wide factor) {
  return Ridge<Wide>{&loss, &loss.label}.sparse_normal(-factor);
}

inline bool has_kinks(const Operator<Wide>& op) { return op.has<terms::set_valued>(); }

}  // namespace proxcheck::judge
