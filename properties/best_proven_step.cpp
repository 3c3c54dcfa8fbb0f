#include "properties/best_proven_step.hpp"

namespace proxcheck {

std::optional<ProvenStep> best_proven_step(const Subject& subject, std::string_view method,
                                           const Analysis& analysis, const Instance& instance) {
  const ArithmeticScope scope({});
  std::optional<ProvenStep> best;
  bool any_applies = false;
  for (const Bound& bound : subject.guarantees) {
    if (bound.method.shape.name != method) continue;
    try {
      Parameters parameters = valid_constants(bound, analysis, instance);
      any_applies = true;
      const std::optional<Rational> step = bound.step_to_take(parameters);
      if (!step) continue;
      parameters.gamma = *step;
      const Rational factor = bound.factor(parameters);
      if (!best || factor < best->factor) best = {&bound, *step, factor};
    } catch (const Unavailable&) {
      continue;  // another bound may assume less
    }
  }
  if (!any_applies)
    valid_constants(subject.about(method), analysis, instance);  // throws the reason
  return best;
}

}  // namespace proxcheck
