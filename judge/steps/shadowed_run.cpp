#include "judge/steps/shadowed_run.hpp"

#include <algorithm>
#include <cmath>

#include "judge/steps/shadows.hpp"
#include "src/methods/faults.hpp"

namespace proxcheck::judge {
namespace {

const WideVector& point_of_correction(const WideState& state) {
  return state.w.empty() ? state.x : state.w.front();
}

}  // namespace

ShadowedRun::ShadowedRun(const Setting& setting, TableEntries& entries, Estimate start)
    : setting_(&setting), entries_(&entries) {
  const Index d = setting.model.dimension();
  if (setting.method.corrects) setting.model.kinks().snap(start);
  radius_ = start.radius.norm();
  for (std::size_t s = 0; s <= (setting.method.corrects ? kShadows : 0); ++s) {
    biases_.push_back(s == 0 ? WideVector::Zero(d) : gaussian(random_, d));
  }
  const std::vector<Estimate> table = first_table(start);
  for (std::size_t s = 0; s < biases_.size(); ++s) states_.push_back(first_state(s, start, table));
}

std::vector<Choice> ShadowedRun::open_choices(const Step& step) {
  const std::size_t i = step.index.value_or(0);
  const WideState& state = states_.front();
  const Roundoff& u = setting_->roundoff;
  if (!state.table.empty()) {
    const Wide slot = state.table[i].norm();
    table_size_ += (slot - table_size_) / Wide(state.table.size());
    rounding_ = step.gamma * (u.margin * (slot + state.mean.norm()) + u.sum_margin * table_size_);
  }
  if (!state.table.empty() || !setting_->method.corrects) return {};
  const Estimate w = correction_point();
  Model& model = setting_->model;
  require_common_domain(model, w, allowed_.forward + setting_->tolerance);
  rounding_ = step.gamma * model.conditioning().correction_rounding(i, w.value.norm(), u);
  nearby_ = model.kinks().near(w, u);
  Doubt doubt;
  doubt.clear(w.value.size());
  model.kinks().add_choices(i, w.value, nearby_, step.gamma, false, 0, doubt);
  met_kinks_ = met_kinks_ || !doubt.choices.empty();
  std::erase_if(doubt.choices, [this](const Choice& c) { return sides_.contains(c.kink); });
  return std::move(doubt.choices);
}

void ShadowedRun::advance(const Step& step, const std::vector<Choice>& sides) {
  for (const Choice& side : sides) sides_[side.kink] = side.value;
  Model& model = setting_->model;
  const WideState& run = states_.front();
  before_ = {.x = run.x, .mean = run.mean};
  if (run.table.empty()) before_.w = run.w;
  model.set_gamma(step.gamma);
  resolved_.clear();
  move(0, step);
  if (!run.x.allFinite()) throw WorkLimit("the recomputed run overflows");
  allowed_ = {.contraction = 0};
  for (const auto& [i, gamma, norm, correction] : resolved_) {
    const StepAllowance own = model.conditioning().allowance(
        i, gamma, std::max(before_.x.norm(), norm), rounding_, setting_->roundoff);
    allowed_ = {std::max(allowed_.contraction, own.contraction),
                std::max(allowed_.stiffness, own.stiffness),
                std::max(allowed_.backward, own.backward), std::max(allowed_.forward, own.forward)};
    was_corrected_ = was_corrected_ || (model.size() > 1 && correction > rounding_);
  }
  gamma_doubt_ = step.gamma_error * (run.x - before_.x).norm();
  const Wide gain = setting_->fault.moves_forward ? allowed_.stiffness : allowed_.contraction;
  radius_ = gain * (radius_ + gamma_doubt_) + allowed_.forward + setting_->tolerance;
  for (std::size_t s = 1; s < states_.size(); ++s) {
    move(s, step);
    if (!run.table.empty()) drift(s, step.index.value_or(0));
  }
  if (run.w.empty() || step.coin == true) sides_.clear();
}

bool ShadowedRun::goes_on_like(const ShadowedRun& other) const {
  const WideVector& w = point_of_correction(states_.front());
  return sides_ == other.sides_ && (x() - other.x()).norm() <= allowed_.forward &&
         (w - point_of_correction(other.states_.front())).norm() <= allowed_.forward;
}

Comparison ShadowedRun::compare(const Estimate& logged) const {
  const Wide carried = states_.size() == 1
                           ? radius_
                           : kSpreadFactor * spread() + allowed_.forward + setting_->tolerance;
  return {.expected = x(),
          .error = (x() - logged.value).norm(),
          .allowance = carried + logged.radius.norm(),
          .guessed_sides = met_kinks_,
          .was_corrected = was_corrected_};
}

std::vector<StepInput> ShadowedRun::inputs() const {
  return inputs_of(setting_->method, before_, states_.front());
}

/// A shadow that starts anew is pushed by about twice the radius, and the furthest by twice that.
void ShadowedRun::anchor(Estimate logged, const Comparison& comparison) {
  const Wide carried = states_.size() == 1 ? radius_ : spread() / 4;
  if (comparison.passes() && carried <= logged.radius.norm()) return;
  if (setting_->method.corrects) setting_->model.kinks().snap(logged);
  radius_ = logged.radius.norm();
  for (std::size_t s = 0; s < states_.size(); ++s) states_[s].x = shaken(s, logged);
}

WideVector ShadowedRun::push(std::size_t s) {
  return s == 0 ? biases_[s] : biases_[s] + gaussian(random_, biases_[s].size());
}

WideVector ShadowedRun::shaken(std::size_t s, const Estimate& x) {
  return x.value + x.radius.cwiseProduct(push(s));
}

Wide ShadowedRun::spread() const {
  Wide most = 0;
  for (const WideState& state : states_) {
    const Wide distance = (state.x - x()).norm();
    if (!isfinite(distance)) return kUnbounded;
    most = std::max(most, distance);
  }
  return most;
}

Wide ShadowedRun::per_coordinate() const { return share_of_a_push(setting_->model.dimension()); }

std::vector<Estimate> ShadowedRun::first_table(const Estimate& start) {
  constexpr std::size_t kMostNumbers = 10'000'000;  // with the shadows, about 1.5 GiB
  if (!setting_->method.shape.has_table()) return {};
  std::vector<Estimate> table(setting_->model.size());
  if (table.size() * static_cast<std::size_t>(start.value.size()) > kMostNumbers) {
    throw WorkLimit("the table is too large to carry across gaps; log every iterate");
  }
  for (std::size_t i = 0; i < table.size(); ++i) table[i] = entries_->start(i, start);
  return table;
}

WideState ShadowedRun::first_state(std::size_t s, const Estimate& start,
                                   const std::vector<Estimate>& table) {
  Start<WideVector> first{shaken(s, start)};
  const JudgedMethod& method = setting_->method;
  // The paper's table needs no points behind it.
  for (std::size_t p = 0; p < method.shape.vectors(); ++p) {
    Estimate w = setting_->starting_point(p, start);
    if (method.takes_elements) require_common_domain(setting_->model, w, 0);
    setting_->model.kinks().snap(w);
    first.w0.push_back(shaken(s, w));
  }
  for (const Estimate& entry : table) {
    first.a0.push_back(shaken(s, entry));
    table_size_ += s == 0 ? entry.value.norm() / Wide(table.size()) : 0;
  }
  WideState state = setting_->method.stepper.start(setting_->model, first);
  if (!table.empty()) {
    state.mean += push(s) * (per_coordinate() * setting_->roundoff.sum_margin * table_size_);
  }
  return state;
}

/// A coordinate that every shadow has on the same kink gets no radius, and so no choice.
Estimate ShadowedRun::correction_point() const {
  const WideVector& own = point_of_correction(states_.front());
  Estimate w{own, own * 0};
  for (const WideState& state : states_) {
    w.radius = w.radius.cwiseMax((point_of_correction(state) - own).cwiseAbs() * kSpreadFactor);
  }
  if (setting_->accepts(Convention::other_subgradient)) w.radius.array() += setting_->roundoff.tiny;
  return w;
}

/// What z needs, to be on the run's sides of the kinks and not on those that rounding gave it.
WideVector ShadowedRun::shift_to_sides(std::size_t s, const Step& step) {
  Doubt doubt;
  doubt.clear(x().size());
  if (!met_kinks_) return std::move(doubt.offset);
  setting_->model.kinks().add_choices(step.index.value_or(0), point_of_correction(states_[s]),
                                      nearby_, step.gamma, false, 0, doubt);
  for (Choice& choice : doubt.choices) {
    const auto side = sides_.find(choice.kink);
    const Wide stray = s == 0 ? 0 : random_.normal() * (choice.high - choice.low) / 2;
    choice.value = side == sides_.end() ? (choice.low + choice.high) / 2 + stray : side->second;
  }
  add_chosen(doubt.choices, doubt.offset);
  return std::move(doubt.offset);
}

void ShadowedRun::move(std::size_t s, const Step& step) {
  const WideVector direction = push(s);
  const WideVector shift =
      shift_to_sides(s, step) + direction * (per_coordinate() * (allowed_.backward + gamma_doubt_));
  Stepper<Wide> stepper = with_resolvent(setting_->method.stepper, [&](Family<Wide>& family,
                                                                       std::size_t i,
                                                                       const WideVector& z,
                                                                       WideVector& out) {
    family.resolvent(i, z + shift, out);
    if (s > 0) return push_result(i, direction, out);
    resolved_.push_back({i, setting_->model.resolvent_gamma(), out.norm(), (z - before_.x).norm()});
  });
  if (!states_[s].table.empty()) stepper = entries_->applied_to(std::move(stepper));
  if (setting_->fault.wrap) stepper = setting_->fault.wrap(std::move(stepper));
  stepper.step(setting_->model, states_[s], step.draw());
}

/// The spread counts kSpreadFactor times, so a tolerance is covered twice over.
void ShadowedRun::push_result(std::size_t i, const WideVector& direction, WideVector& x) const {
  const Wide size = per_coordinate() * allowed_.forward + 2 * setting_->tolerance / kSpreadFactor;
  for (Index j = 0; j < x.size(); ++j) {
    const bool is_pinned = setting_->tolerance == 0 && is_kink(setting_->model.op(i), j, x[j]);
    if (!is_pinned) x[j] += direction[j] * size;
  }
}

/// The rounding of a running mean.
void ShadowedRun::drift(std::size_t s, std::size_t i) {
  WideState& state = states_[s];
  const Wide unit = setting_->roundoff.unit;
  state.mean += state.mean.cwiseAbs().cwiseProduct(push(s)) * unit;
  state.mean += state.table[i].cwiseAbs().cwiseProduct(gaussian(random_, state.x.size())) *
                (2 * unit / Wide(state.table.size()));
}

}  // namespace proxcheck::judge
