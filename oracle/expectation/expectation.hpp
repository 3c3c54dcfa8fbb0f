#pragma once

#include <functional>

#include "oracle/expectation/moment_sequence.hpp"
#include "oracle/expectation/process.hpp"

namespace proxcheck {

/// E‖xᵏ − x*‖² and E Vᵏ.
struct Moments {
  Real distance2;
  Real lyapunov;
};

/// Receives the moments for k = 0, 1, ... in order, and returns false to stop early. What it has
/// received stays valid if a WorkLimit then ends the computation.
using MomentObserver = std::function<bool(std::uint64_t k, const Moments&)>;

struct ExpectationQuery {
  Setup setup;
  Start<ExactVector> start;
  Lyapunov lyapunov;
  std::uint64_t steps = 0;
};

/// For any operators, by walking the tree of draws.
void expect_by_tree(const ExpectationQuery& query, const MomentObserver& observe);

/// For affine operators, by the recursion of the second moments.
void expect_by_recursion(const ExpectationQuery& query, const MomentObserver& observe);

/// The same recursion for scattered steps. Each of its values is a pair, in the order of Moments.
MomentSequence moment_sequence(const ExpectationQuery& query);

/// By the recursion where it applies and fits, and otherwise by the tree.
void expect_moments(const ExpectationQuery& query, const MomentObserver& observe);

}  // namespace proxcheck
