#pragma once

#include "judge/steps/wide.hpp"
#include "src/methods/sampler.hpp"

// A shadow is a copy of a run that is pushed at each step by as much as rounding may push it.
namespace proxcheck::judge {

// The allowance is kSpreadFactor times the distance of the furthest shadow. Along one direction, a
// normal error that is as large as the pushes exceeds that with a chance of 1.5e-5. Pushes are
// worst-case bounds, and real errors are several times smaller, which takes it below 1e-8.
constexpr std::size_t kShadows = 6;
constexpr Wide kSpreadFactor = 8;

inline WideVector gaussian(RandomStream& random, Index d) {
  WideVector g(d);
  for (Wide& value : g) value = random.normal();
  return g;
}

/// A push has the norm √(2d), so this makes it 1/√2 of a bound.
inline Wide share_of_a_push(Index d) { return 1 / (2 * sqrt(Wide(d))); }

}  // namespace proxcheck::judge
