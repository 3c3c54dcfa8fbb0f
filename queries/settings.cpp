#include "queries/settings.hpp"

namespace proxcheck {
namespace {

bool needs_spread(const Guarantee& guarantee, const Instance& instance, bool has_own_factor) {
  const StatedConstants& stated = instance.constants;
  return !has_own_factor || !instance.run.gamma || guarantee.spread == Spread::noise ||
         stated.delta2 || stated.delta_tilde2 || !instance.problem->is_uniform();
}

std::string selection_remark(const Guarantee& guarantee, const Analysis& analysis) {
  if (guarantee.spread != Spread::expected_similarity || !analysis.delta2().value) return "";
  return analysis.delta2().value->remark;
}

}  // namespace

PartialApplication apply_partly(const Guarantee& guarantee, const Analysis& analysis,
                                const Instance& instance,
                                const std::optional<Rational>& own_factor) {
  const MethodShape& shape = guarantee.method.shape;
  PartialApplication applied{{std::string(shape.name), guarantee.title, instance.run.gamma}};
  UsedSettings& used = applied.used;
  Parameters parameters{0, 0, 0, coin_probability(instance), analysis.problem().size()};
  if (shape.flips_coin()) used.p = parameters.p;
  used.spread_name = name_of(guarantee.spread);
  try {
    used.mu = parameters.mu = valid_mu(analysis, instance);
    if (needs_spread(guarantee, instance, own_factor.has_value())) {
      used.spread2 = parameters.spread2 = valid_constants(guarantee, analysis, instance).spread2;
      used.remark = selection_remark(guarantee, analysis);
    }
    used.gamma = parameters.gamma = step_size(guarantee, analysis, instance);
    valid_start(shape, analysis, instance);
    check_stated_constants(analysis, instance.constants);
    applied.factor = own_factor ? *own_factor : guarantee.factor(parameters);
    applied.noise = guarantee.noise(parameters);
  } catch (const Unavailable& unavailable) {
    applied.standing = unavailable.verdict();
    applied.reason = unavailable.what();
  }
  if (!used.gamma) return applied;
  parameters.gamma = *used.gamma;
  applied.setup = {analysis.enclosed(), &guarantee.method, parameters.gamma, parameters.p};
  if (used.mu || shape.memory == Memory::none) applied.weight = guarantee.weight(parameters);
  return applied;
}

}  // namespace proxcheck
