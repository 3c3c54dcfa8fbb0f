#pragma once

#include <map>
#include <string>
#include <vector>

#include "oracle/worst_case/check.hpp"
#include "reports/proofs/coq_step.hpp"

namespace proxcheck::worst_case {

/// The operators that a Coq theorem is about, and how its proof uses them.
struct CoqSetting {
  /// Σ coefficient·vector, by the text of each vector.
  using Rest = std::map<std::string, Rational>;

  std::string subject{};               ///< for the opening comment
  std::string words{};                 ///< the template of any further vocabulary
  std::vector<std::string> checker{};  ///< the templates that end the checker
  std::string declarations{};          ///< of the space, the draws, the operators and the solution
  std::string similarity{};            ///< assumptions that mention the step's vectors
  std::string spending{};              ///< the tactics that use the assumptions

  std::vector<std::string> callees{};  ///< the operator of each line that is a call
  /// Each register's value at the method's fixed point: for row j, and in the mean over the rows.
  std::vector<Rest> rests{}, mean_rests{};

  std::vector<std::string> fixed{}, varying{};  ///< the vectors of the solution
  std::string certify{};                        ///< the closing tactic, up to its variables
  /// The equations that it may use: about the state alone, and about the step too.
  std::vector<std::string> state_facts{}, step_facts{};
};

CoqSetting coq_setting(const ClassProof& proof, const CoqStep& step, const Checked& checked);
CoqSetting coq_setting(const ProblemProof& proof, const CoqStep& step, const Checked& checked);

/// The name of the hypothesis that defines a call, at the index i if it varies.
std::string coq_call(const CoqStep& step, std::size_t line);

/// Declares the distribution, and the batches if there are any. `n` may be empty for any number.
std::string coq_draws(const CoqStep& step, std::optional<std::size_t> n);

}  // namespace proxcheck::worst_case
