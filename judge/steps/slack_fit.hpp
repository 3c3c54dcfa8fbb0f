#pragma once

#include <vector>

#include "judge/steps/wide.hpp"
#include "src/operators/loss.hpp"

namespace proxcheck::judge {

/// A multiple of a direction that the log leaves open, such as the side of a kink.
struct Choice {
  std::vector<Feature<Wide>> direction;
  Wide low = 0;
  Wide high = 1;
  bool whole = true;  ///< only whole multiples are allowed
  Wide value = 0;
  /// Names the kink among those of one point. A program that is asked twice there answers alike.
  std::size_t kink = 0;
};

/// out += each choice's value times its direction.
void add_chosen(const std::vector<Choice>& choices, WideVector& out);

/// Every way to settle the choices on whole values. Empty if there are more than `most`, or if
/// some choice need not be whole.
std::vector<std::vector<Choice>> settlements(const std::vector<Choice>& choices, std::size_t most);

/// Can gap + Σ value·direction + slack, with low ≤ slack ≤ high, come within a radius of zero?
struct SlackProblem {
  WideVector residual{};  ///< the gap on entry, and what is left of it afterwards
  WideVector low{};
  WideVector high{};
  WideVector slack{};
  std::vector<Choice> choices{};
};

/// False only if a separating direction proves that it cannot. If the search runs out of work the
/// answer is true, and the residual that is left may exceed the radius.
bool may_close(SlackProblem& problem, Wide radius);

}  // namespace proxcheck::judge
