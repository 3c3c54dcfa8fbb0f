#pragma once

#include <functional>
#include <memory>

#include "oracle/arithmetic/arithmetic.hpp"
#include "src/multiprecision/run.hpp"

namespace proxcheck {

/// A run in which x() is a midpoint, and the true iterate is within a proven distance of it.
class EnclosedRun : public Run {
 public:
  /// The Euclidean distance from x() to the true iterate is at most this.
  [[nodiscard]] virtual Rational radius() const = 0;
};

/// Runs with midpoints of so many bits. A step throws Imprecise if the enclosures become useless.
/// The problem must outlive the run.
std::unique_ptr<EnclosedRun> start_enclosed_run(const RunRequest& request, long precision);

/// Takes a fresh run through the first so many steps again.
using Replay = std::function<void(Run& run, std::uint64_t steps)>;

/// A run whose x_text() has so many decimal places, each number within 10^−places of the true one.
/// When an enclosure gets too wide it starts over with twice the precision, which is what `replay`
/// is for. A step throws WorkLimit if that no longer helps. The problem must outlive the run.
std::unique_ptr<Run> start_proven_run(const RunRequest& request, int places, Replay replay);

}  // namespace proxcheck
