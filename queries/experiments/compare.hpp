#pragma once

#include "properties/bound.hpp"
#include "queries/experiments/comparison.hpp"
#include "src/schemes/theorem.hpp"

namespace proxcheck {

/// A method to compare.
struct Contender {
  Instance instance;                         ///< it states the method, and perhaps γ and a start
  Subject bounds;                            ///< the shipped ones on it, the paper's first
  std::shared_ptr<const Theorem> theorem{};  ///< the user's own
};

struct CompareOptions {
  double accuracy;
  std::uint64_t seed;
  std::optional<std::uint64_t> steps{};  ///< by default, as many as a budget of work pays for
  std::optional<std::size_t> paths{};
};

/// The paper's Figure 2 for any problem: each method at each step size that can be had for it.
/// Throws Unavailable if the solution is not known.
MethodComparison compare_methods(const Analysis& analysis, std::vector<Contender> contenders,
                                 const CompareOptions& options);

}  // namespace proxcheck
