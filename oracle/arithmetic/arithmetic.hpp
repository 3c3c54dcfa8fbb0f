#pragma once

#include <array>
#include <cstdint>
#include <limits>

#include "oracle/verdict.hpp"
#include "src/error.hpp"

namespace proxcheck {

/// Enclosures were too wide to go on. More precision may help, unlike with other work limits.
class Imprecise : public WorkLimit {
 public:
  using WorkLimit::WorkLimit;
};

/// A route needs something of a method that could not be shown. It proves nothing either way.
class Unestablished : public WorkLimit {
 public:
  using WorkLimit::WorkLimit;
};

/// Work is counted, not timed, so that a verdict does not depend on the machine. One unit is about
/// one operation on 128-bit enclosures.
constexpr std::int64_t kWorkBudget = 400'000'000;

/// How Real computes.
struct Arithmetic {
  long precision = 256;      ///< bits of an enclosure's midpoint
  long exact_bits = 65'536;  ///< operands longer than this together give an enclosure
  std::int64_t work = kWorkBudget;
};

/// Sets this thread's arithmetic, with a fresh budget of work, while it lives.
class ArithmeticScope {
 public:
  explicit ArithmeticScope(const Arithmetic& chosen);
  ArithmeticScope(const ArithmeticScope&) = delete;
  ArithmeticScope& operator=(const ArithmeticScope&) = delete;
  ~ArithmeticScope();

 private:
  Arithmetic outer_;
};

/// This thread's arithmetic, with the work that is left.
const Arithmetic& current_arithmetic();

/// Intervals first; then longer ones, with fractions kept exact for longer.
constexpr std::array<Arithmetic, 4> kLadder{
    {{128, 64}, {384, 8'192}, {1'536, 65'536}, {6'144, 1 << 20}}};

inline Verdict verdict_in(Verdict verdict) { return verdict; }
template <class Result>
Verdict verdict_in(const Result& result) {
  return result.verdict;
}

/// Runs `attempt` on each rung of the ladder until its verdict is decided. The attempt must build
/// its enclosures afresh each time. Returns `fallback` if no attempt finishes.
template <class Attempt, class Result>
Result decide(Attempt attempt, Result fallback) {
  for (const Arithmetic& rung : kLadder) {
    const ArithmeticScope scope(rung);
    try {
      fallback = attempt();
      if (verdict_in(fallback) != Verdict::undecided) break;
    } catch (const Imprecise&) {
      continue;
    } catch (const WorkLimit&) {
      break;
    }
  }
  return fallback;
}

template <class Attempt>
Verdict decide(Attempt attempt) {
  return decide(attempt, Verdict::undecided);
}

}  // namespace proxcheck
