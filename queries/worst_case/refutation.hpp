#pragma once

#include "oracle/worst_case/witness_search.hpp"
#include "queries/worst_case/question.hpp"

namespace proxcheck::worst_case {

struct Refutation {
  Instance witness;
  PlanarWitness linear_part;  ///< near its solution
};

/// A member of the class, with a start from which one step breaks the bound. The routines of
/// `certify` and `expect` decide that. It tries affine members, then noisy ones, then kinks.
std::optional<Refutation> refutation_of(const Question& question, const StatedBound& bound,
                                        const WitnessGoal& goal);

/// The last of those alone.
std::optional<Instance> kinked_refutation(const Question& question, const StatedBound& bound,
                                          int digits);

}  // namespace proxcheck::worst_case
