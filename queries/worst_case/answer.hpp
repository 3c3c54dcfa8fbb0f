#pragma once

#include "oracle/verdict.hpp"
#include "queries/worst_case/tuning.hpp"

namespace proxcheck::worst_case {

/// A member with kinks, from whose start one step leaves E V⁺ above ratio·V.
struct KinkedStep {
  Rational ratio;
  Instance witness;
};

struct Answer {
  Question question;  ///< with the values that were found
  Verdict verdict = Verdict::undecided;
  std::string reason{};

  /// Of the best factor that was found, with noise left out. Empty if none was.
  std::optional<ClassProof> best{};
  /// Of what the verdict says, or else of the best factor.
  std::optional<ClassProof> certificate{};
  std::optional<StatedBound> judged{};

  std::optional<Instance> witness{};
  Rational witness_rate = 0;      ///< at most its mean-square rate
  bool refutes_one_step = false;  ///< from its start, one step breaks the claim
  std::optional<KinkedStep> kinked{};
  std::optional<Published> published{};
};

Answer answer(Question question);

}  // namespace proxcheck::worst_case
