#pragma once

#include <optional>
#include <vector>

#include "judge/evidence.hpp"

// A log seldom says how it was printed, or in which arithmetic it was made. A reading settles both.
namespace proxcheck::judge {

/// The hypothesis under each ordinary reading of the log. The last one allows all that others do.
std::vector<Hypothesis> readings_of(const Examiner& examiner, const Hypothesis& hypothesis);

struct Judgement {
  Hypothesis reading;
  Replay replay;
};

/// `holds` under the first reading that the log both fits and could have contradicted. `violated`
/// only if a step fails under every reading. `new_sink` is as for Examiner::replay.
Judgement judge_steps(Examiner& examiner, const Hypothesis& stated,
                      const std::function<DrawSink()>& new_sink);

/// The first reading under which every step passes, too narrowly for that to be chance.
std::optional<Hypothesis> explaining_reading(Examiner& examiner, const Hypothesis& hypothesis);

}  // namespace proxcheck::judge
