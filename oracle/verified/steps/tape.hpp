#pragma once

#include <optional>
#include <vector>

#include "oracle/expectation/process.hpp"
#include "oracle/verified/conversions.hpp"

namespace proxcheck::verified {

/// One step with all its numbers filled in, recorded by running the method itself. A *slot* is a
/// register or the answer to an earlier call, and a vector lists its coefficient on each slot.
///
/// Every point of the step moves with x*, so the same tape serves for errors as for points.
struct Tape {
  enum class Call { element, mean_element, resolvent };

  struct Line {
    Call call;
    RealVector argument;  ///< of a mean, it does not depend on the drawn index
    Real step{};
  };

  /// One way in which the coins can fall.
  struct Branch {
    Real probability;
    std::vector<Line> lines{};
    std::vector<RealVector> next{};
  };

  Index registers = 0;  ///< x, and then the other vectors
  std::vector<Branch> branches{};
  bool rests_at_solution = true;  ///< whatever the operators are

  /// Empty unless the method is a scheme without a table that draws one index by the problem's
  /// probabilities, and is the same at every step.
  static std::optional<Tape> of(const Setup& setup);
};

inline RealVector times(const RealVector& value, const Real& factor) { return value * factor; }
inline Balls times(const Balls& value, const Real& factor) { return value * ball_of(factor); }

/// The next registers, from these and from `answer(line, argument)` for each call.
template <class Value, class Answer>
std::vector<Value> play(const Tape::Branch& branch, std::vector<Value> slots,
                        const Answer& answer) {
  const auto combined = [&slots](const RealVector& coefficients) {
    Value sum = times(slots.front(), coefficients[0]);
    for (Index s = 1; s < std::ssize(slots); ++s) {
      if (!coefficients[s].is_zero()) sum += times(at(slots, s), coefficients[s]);
    }
    return sum;
  };
  for (const Tape::Line& line : branch.lines)
    slots.push_back(answer(line, combined(line.argument)));
  std::vector<Value> next;
  next.reserve(branch.next.size());
  for (const RealVector& coefficients : branch.next) next.push_back(combined(coefficients));
  return next;
}

/// The P with V = Σ P(r, s)·⟨e_r, e_s⟩ over the registers' errors.
RealMatrix register_form(Lyapunov lyapunov, Index registers);

}  // namespace proxcheck::verified
