#pragma once

#include <vector>

#include "src/multiprecision/instance.hpp"

namespace proxcheck::fast_tests {

inline ExactVector point(const Rational& a, const Rational& b) {
  ExactVector x(2);
  x << a, b;
  return x;
}

/// x ↦ [μ s; −s μ]·x + offset. Its resolvent turns the plane, which is worst for boxes.
inline Operator<Rational> turning(const Rational& mu, const Rational& s, ExactVector offset) {
  ExactMatrix b(2, 2);
  b << mu, s, -s, mu;
  return affine_operator(std::move(b), std::move(offset));
}

inline Problem turning_problem() {
  return uniform_sum<Rational>({turning(fraction(1, 10), 1, point(1, fraction(1, 3))),
                                turning(fraction(1, 7), fraction(3, 2), point(-2, 1)),
                                turning(fraction(1, 5), fraction(2, 3), point(0, -1))});
}

inline std::vector<Draw<>> some_draws(const Problem& problem, std::size_t steps) {
  Sampler sampler(problem.size(), 0.3, 5);
  std::vector<Draw<>> draws;
  while (draws.size() < steps) draws.push_back(sampler.next());
  return draws;
}

}  // namespace proxcheck::fast_tests
