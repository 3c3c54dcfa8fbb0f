#include "judge/steps/step_trial.hpp"

#include <algorithm>
#include <cmath>

#include "src/methods/faults.hpp"

namespace proxcheck::judge {
namespace {

/// Doubt that is confined to some coordinates is fitted, if as a ball it would widen the allowance
/// more than so many times.
constexpr Wide kWidestBall = 4;

Wide total_length(const std::vector<Choice>& choices) {
  Wide total = 0;
  for (const Choice& choice : choices) {
    Wide norm2 = 0;
    for (const auto& entry : choice.direction) norm2 += entry.value * entry.value;
    total += sqrt(norm2);
  }
  return total;
}

}  // namespace

std::vector<StepInput> inputs_of(const JudgedMethod& method, const WideState& before,
                                 const WideState& after) {
  std::vector<StepInput> inputs{{"x", narrowed(before.x)}};
  if (!method.corrects) return inputs;
  const bool has_table = !after.table.empty();
  const bool has_snapshot = method.shape.flips_coin();
  const WideVector& mean = has_table || has_snapshot ? before.mean : after.mean;
  if (has_snapshot) inputs.push_back({"snapshot", narrowed(before.w.front())});
  inputs.push_back({has_table ? "table row" : "element", narrowed(after.h + mean)});
  inputs.push_back({"mean", narrowed(mean)});
  inputs.push_back({"correction", narrowed(after.h)});
  inputs.push_back({"argument", narrowed(after.z)});
  return inputs;
}

StepTrial::StepTrial(const Setting& setting, const Estimate& start)
    : setting_(setting), entries_(setting), stepper_(recording_stepper()) {
  if (setting.method.shape.has_table()) {
    memory_ = recollect_table(setting, entries_, start, state_);
  } else if (setting.method.corrects) {
    memory_ = recollect_snapshot(setting, start, state_);
  } else {
    memory_ = std::make_unique<Recollection>();
  }
}

Stepper<Wide> StepTrial::recording_stepper() {
  const auto record = [this](Family<Wide>& family, std::size_t i, const WideVector& z,
                             WideVector& out) {
    z_ = z + doubt_.offset;
    if (expected_ != nullptr) family.resolvent(i, z_, *expected_);
    out = *logged_;
  };
  Stepper<Wide> stepper = with_resolvent(setting_.method.stepper, record);
  // Evaluated entries are not taken from the state, so they need not be written to it.
  if (setting_.method.shape.has_table() && setting_.entries == Entries::resolvent) {
    stepper = entries_.applied_to(std::move(stepper));
  }
  if (setting_.fault.second_draw != SecondDraw::none) {
    return with_mismatched_sample(std::move(stepper),
                                  [this](std::size_t /*i*/, std::size_t /*n*/) { return sample_; });
  }
  return setting_.fault.wrap ? setting_.fault.wrap(std::move(stepper)) : stepper;
}

void StepTrial::load(const Step& step, const Candidate& candidate) {
  doubt_.clear(step.to.value.size());
  // x⁺ − x is proportional to γ, so an error in γ acts as one in x.
  doubt_.ball = step.from.radius.norm();
  if (step.gamma_error > 0)
    doubt_.ball += step.gamma_error * (step.to.value - step.from.value).norm();
  state_.x = step.from.value;
  memory_->load(step, candidate, state_, doubt_);
}

void StepTrial::run(const Step& step, const Candidate& candidate, bool coin, WideVector* expected) {
  logged_ = &step.to.value;
  expected_ = expected;
  sample_ = candidate.sample;
  setting_.model.set_gamma(step.gamma);
  stepper_.step(setting_.model, state_, {candidate.index, coin});
}

StepAllowance StepTrial::allowance(const Step& step, const Candidate& candidate, Wide gamma) {
  const Wide norm = sqrt(std::max(step.from.value.squaredNorm(), step.to.value.squaredNorm()));
  return setting_.model.conditioning().allowance(candidate.index, gamma, norm, doubt_.rounding,
                                                 setting_.roundoff);
}

/// How far the logged iterate may be from the exact resolvent of the program's own z.
Wide StepTrial::output_radius(const Step& step, const StepAllowance& allowed) const {
  return step.to.radius.norm() + allowed.forward + setting_.tolerance;
}

Wide StepTrial::inclusion_radius(const Step& step, const StepAllowance& allowed) const {
  return doubt_.ball + allowed.stiffness * output_radius(step, allowed);
}

bool StepTrial::inclusion_may_hold(const Step& step, const Candidate& candidate) {
  reach_ = step.to.radius.array() + candidate.allowed.forward + setting_.tolerance;
  range_.find(setting_.model.op(candidate.index), step.to.value, reach_, setting_.roundoff);
  inclusion_.residual = z_ - step.to.value - range_.element * step.gamma;
  inclusion_.low = -doubt_.box - range_.high * step.gamma;
  inclusion_.high = doubt_.box - range_.low * step.gamma;
  inclusion_.choices = doubt_.choices;
  if (range_.ridge) {
    inclusion_.choices.push_back(
        {.direction = range_.ridge->sparse_normal(step.gamma), .whole = false});
  }
  return may_close(inclusion_, inclusion_radius(step, candidate.allowed)) && !range_.outside;
}

std::optional<Wide> StepTrial::screen(const Step& step, Candidate& candidate) {
  if (setting_.fault.breaks_inclusion()) {
    Comparison comparison;
    compare(step, candidate, comparison);
    return comparison.passes() ? std::optional(comparison.error) : std::nullopt;
  }
  load(step, candidate);
  run(step, candidate, false, nullptr);
  candidate.allowed = allowance(step, candidate, step.gamma);
  if (!inclusion_may_hold(step, candidate)) return std::nullopt;
  return inclusion_.residual.norm() + doubt_.box.norm();
}

void StepTrial::compare(const Step& step, Candidate& candidate, Comparison& result) {
  load(step, candidate);
  run(step, candidate, false, &result.expected);
  const StepAllowance& allowed = candidate.allowed =
      allowance(step, candidate, setting_.model.resolvent_gamma());
  const Wide output = output_radius(step, allowed);
  const Wide box = doubt_.box.norm();
  const Fault& fault = setting_.fault;
  Wide gain = fault.moves_forward ? allowed.stiffness : allowed.contraction;
  if (fault.gain) gain = fault.gain(step.gamma, gain);
  result.error = (result.expected - step.to.value).norm();
  result.allowance = output + gain * (doubt_.ball + box);
  result.chose_side = false;
  result.hidden = 0;
  result.was_corrected =
      (setting_.model.size() > 1 && step.gamma * state_.h.norm() > doubt_.rounding);
  result.contraction = std::min(allowed.contraction, Wide(1));
  if (fault.breaks_inclusion()) {
    result.allowance += gain * doubt_.rounding;
    if (!result.passes()) try_each_side(step, candidate, gain, result);
    return;
  }
  const bool is_wide = box > kWidestBall * (inclusion_radius(step, allowed) + output / gain);
  if (is_wide || (!result.passes() && !doubt_.choices.empty())) refit(step, candidate, result);
  if (is_wide && !state_.table.empty()) result.hidden = gain * reach_beyond_kinks(step);
}

/// How far the doubt about z reaches beyond what the logged iterate allows. A coordinate that a
/// kink holds in place may be doubtful at no cost. `range_` must be that of this step.
Wide StepTrial::reach_beyond_kinks(const Step& step) const {
  const WideVector gap = z_ - step.to.value - range_.element * step.gamma;
  const WideVector above = gap + doubt_.box - range_.high * step.gamma;
  const WideVector below = range_.low * step.gamma - gap + doubt_.box;
  return above.cwiseMax(below).cwiseMax(0).cwiseMin(2 * doubt_.box).norm();
}

/// Where the inclusion cannot say which sides of the kinks were taken, each way is recomputed.
void StepTrial::try_each_side(const Step& step, const Candidate& candidate, Wide gain,
                              Comparison& result) {
  if (doubt_.choices.empty()) return;
  const std::vector<std::vector<Choice>> ways = settlements(doubt_.choices, kMostScreened);
  if (ways.empty()) result.allowance += gain * total_length(doubt_.choices);
  for (auto way = ways.begin(); way != ways.end() && !result.passes(); ++way) {
    load(step, candidate);
    add_chosen(*way, doubt_.offset);
    run(step, candidate, false, &result.expected);
    result.error = (result.expected - step.to.value).norm();
  }
}

/// Takes from the doubt whatever brings the inclusion nearest to holding, and recomputes the step.
void StepTrial::refit(const Step& step, const Candidate& candidate, Comparison& result) {
  const bool may_hold = inclusion_may_hold(step, candidate);
  if (!may_hold && !result.passes()) return;
  if (range_.on_wall) {
    // The inclusion then says nothing of the doubt, so all of it stays in the allowance.
    result.allowance += candidate.allowed.contraction * total_length(doubt_.choices);
    return;
  }
  WideVector z = z_;
  for (Index j = 0; j < z.size(); ++j) {
    const Wide slack = inclusion_.slack[j];
    z[j] += slack - std::clamp(slack, -range_.high[j] * step.gamma, -range_.low[j] * step.gamma);
  }
  for (std::size_t c = 0; c < doubt_.choices.size(); ++c) {
    const Choice& choice = inclusion_.choices[c];
    for (const auto& [j, value] : choice.direction) z[j] += choice.value * value;
    result.chose_side = result.chose_side || choice.value != 0;
  }
  setting_.model.resolvent(candidate.index, z, result.expected);
  result.error = (result.expected - step.to.value).norm();
  const StepAllowance& allowed = candidate.allowed;
  const Wide residual =
      std::max(inclusion_radius(step, allowed), may_hold ? inclusion_.residual.norm() : 0);
  const Wide output = output_radius(step, allowed);
  result.allowance = output + allowed.contraction * (residual + allowed.stiffness * output);
}

std::vector<bool> StepTrial::failing_coordinates(const Step& step, Candidate candidate) {
  screen(step, candidate);
  const Wide radius = inclusion_radius(step, candidate.allowed);
  std::vector<bool> failing;
  for (const Wide residual : inclusion_.residual) failing.push_back(abs(residual) > radius);
  return failing;
}

std::vector<StepInput> StepTrial::inputs(const Step& step, const Candidate& candidate) {
  load(step, candidate);
  const WideState before{.x = state_.x, .w = state_.w, .mean = state_.mean};
  run(step, candidate, false, nullptr);
  return inputs_of(setting_.method, before, state_);
}

std::optional<bool> StepTrial::commit(const Step& step, const Resolution& resolution) {
  const MethodShape& shape = setting_.method.shape;
  if (shape.has_table() || (shape.flips_coin() && step.coin != false)) {
    load(step, resolution.best);
    run(step, resolution.best, true, nullptr);
  }
  return memory_->commit(step, resolution, state_);
}

}  // namespace proxcheck::judge
