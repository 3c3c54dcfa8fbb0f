#pragma once

#include <functional>
#include <limits>

#include "judge/steps/step_log.hpp"

namespace proxcheck::judge {

/// Takes each step's draw in turn. What is neither logged nor shown by the iterates is empty.
using DrawSink = std::function<void(std::optional<std::size_t> index, std::optional<bool> coin)>;

constexpr std::uint64_t kAllSteps = std::numeric_limits<std::uint64_t>::max();

struct ReplayOptions {
  bool stop_at_bad_step = false;
  DrawSink draws{};
  std::uint64_t most_steps = kAllSteps;  ///< it ends once so many are checked
};

/// Recomputes each step from the logged iterate before it, and infers the draws that are missing.
Replay replay_each_step(const Setting& setting, TraceSource& trace, const ReplayOptions& options);

/// Follows the logged draws from the start: for a trace with only some of the iterates, or a method
/// whose iterates do not show its memory. It leaves the sink alone.
Replay replay_across_gaps(const Setting& setting, TraceSource& trace, const ReplayOptions& options);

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
