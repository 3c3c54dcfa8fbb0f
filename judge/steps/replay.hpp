#pragma once

#include <functional>
#include <limits>

#include "judge/draws/known_draw.hpp"
#include "judge/steps/step_log.hpp"

namespace proxcheck::judge {

/// Takes each step's draw in turn.
using DrawSink = std::function<void(const KnownDraw&)>;

constexpr std::uint64_t kAllSteps = std::numeric_limits<std::uint64_t>::max();

struct ReplayOptions {
  bool stop_at_bad_step = false;
  DrawSink draws{};
  std::uint64_t most_steps = kAllSteps;  ///< it ends once so many are checked
};

/// Recomputes each step from the logged iterate before it, and infers the draws that are missing.
Replay replay_each_step(const Setting& setting, TraceSource& trace, const ReplayOptions& options);

/// Follows the logged draws from the start, for a trace with only some of the iterates. It leaves
/// the sink alone.
Replay replay_across_gaps(const Setting& setting, TraceSource& trace, const ReplayOptions& options);

/// Those two are for the paper's methods. This is for any other, and leaves the sink alone unless
/// the trace lacks indices.
Replay replay_recorded(const Setting& setting, const Instance& instance, TraceSource& trace,
                       const ReplayOptions& options);

/// Runs `replay`, and records why if it cannot go on.
template <class Body>
void guarded(StepLog& log, Body replay) {
  try {
    replay();
  } catch (const DomainError& error) {
    log.give_up(Verdict::not_applicable, error.what());
  } catch (const WorkLimit& error) {
    log.give_up(Verdict::undecided, error.what());
  }
}

}  // namespace proxcheck::judge
