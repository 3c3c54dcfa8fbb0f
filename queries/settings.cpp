#include "queries/settings.hpp"

namespace proxcheck {
namespace {

bool needs_spread(const Bound& guarantee, const Instance& instance, bool has_own_factor) {
  const StatedConstants& stated = instance.constants;
  return !has_own_factor || !instance.run.gamma || guarantee.spread == Spread::noise ||
         guarantee.lyapunov || stated.delta2 || stated.delta_tilde2 ||
         !instance.problem->is_uniform();
}

std::string selection_remark(const Bound& guarantee, const Analysis& analysis) {
  if (guarantee.spread != Spread::expected_similarity || !analysis.delta2().value) return "";
  return analysis.delta2().value->remark;
}

}  // namespace

UsedSettings named_settings(const Bound& guarantee, const Instance& instance) {
  return {.method = std::string(guarantee.method.shape.name),
          .theorem = guarantee.title,
          .gamma = instance.run.gamma,
          .bound_id = guarantee.id};
}

std::string remark_on(const Rational& factor) {
  return factor < 1 ? "" : "the factor is 1 or more, so this shows no convergence";
}

PartialApplication apply_partly(const Bound& guarantee, const Analysis& analysis,
                                const Instance& instance,
                                const std::optional<Rational>& own_factor) {
  const MethodShape& shape = guarantee.method.shape;
  PartialApplication applied{named_settings(guarantee, instance)};
  UsedSettings& used = applied.used;
  Parameters parameters = stated_parameters(shape, instance);
  if (shape.flips_coin()) used.p = parameters.p;
  if (shape.draws_batch()) used.batch = batch_size(instance, shape);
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
  applied.setup = setup_for(guarantee, analysis, parameters);
  if (guarantee.lyapunov ? used.spread2.has_value() : used.mu || !shape.keeps_points()) {
    applied.lyapunov = guarantee.measure(parameters);
    applied.weight = applied.lyapunov->weight;
  }
  return applied;
}

}  // namespace proxcheck
