#pragma once

#include <optional>
#include <vector>

#include "judge/examiner.hpp"

namespace proxcheck::judge {

struct StepDiagnosis {
  std::vector<Diagnosis> entries{};
  /// A legitimate solver that explains every step, if there is one.
  std::optional<Hypothesis> legitimate{};
  /// The same for a solver with a known fault.
  std::optional<Hypothesis> faulty{};
};

/// Names the faults and conventions under which every step passes. `failed` is the replay under the
/// stated hypothesis.
StepDiagnosis diagnose_steps(Examiner& examiner, const Hypothesis& stated, const Replay& failed);

Diagnosis diagnosis_of(Convention convention);
std::vector<Diagnosis> diagnoses_of(const std::set<Convention>& conventions);

}  // namespace proxcheck::judge
