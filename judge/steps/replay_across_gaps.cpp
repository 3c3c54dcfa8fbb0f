#include <algorithm>
#include <cmath>

#include "judge/steps/replay.hpp"
#include "src/methods/faults.hpp"
#include "src/methods/sampler.hpp"

namespace proxcheck::judge {
namespace {

constexpr std::size_t kShadows = 6;
/// The allowance is so many times the distance of the furthest shadow.
constexpr Wide kSpreadFactor = 8;

/// Carries a run across the iterates that were not logged.
///
/// Without a correction, a step contracts errors, and one radius bounds them. With one, such a
/// bound grows exponentially even while the run converges. So shadows of the run are pushed at
/// each step by as much as rounding may push it, and their spread measures what the dynamics make
/// of that. Half of each push keeps its direction, since rounded data err the same way every time.
class ShadowedRun {
 public:
  ShadowedRun(const Setting& setting, Estimate start)
      : setting_(setting), entries_(setting), random_(1), stepper_(pushed_stepper()) {
    const Index d = setting.model.dimension();
    if (setting.method.corrects) setting.model.kinks().snap(start);
    radius_ = start.radius.norm();
    for (std::size_t s = 0; s <= (setting.method.corrects ? kShadows : 0); ++s) {
      biases_.push_back(s == 0 ? WideVector::Zero(d) : gaussian(d));
    }
    const std::vector<Estimate> table = first_table(start);
    for (std::size_t s = 0; s < biases_.size(); ++s)
      states_.push_back(first_state(s, start, table));
  }

  void advance(const Step& step) {
    const Draw<> draw{step.index.value_or(0), step.coin.value_or(false)};
    setting_.model.set_gamma(step.gamma);
    const WideVector before = states_.front().x;
    find_doubt(step, draw.sample);
    shadow_ = 0;
    stepper_.step(setting_.model, states_.front(), draw);
    const WideVector& after = states_.front().x;
    if (!after.allFinite()) throw WorkLimit("the recomputed run overflows");
    allowed_ = setting_.model.conditioning().allowance(
        draw.sample, setting_.model.resolvent_gamma(), std::max(before.norm(), after.norm()),
        doubt_.rounding, setting_.roundoff);
    doubt_.ball = step.gamma_error * (after - before).norm();
    radius_ =
        allowed_.contraction * (radius_ + doubt_.ball) + allowed_.forward + setting_.tolerance;
    for (shadow_ = 1; shadow_ < states_.size(); ++shadow_) {
      stepper_.step(setting_.model, states_[shadow_], draw);
      if (!states_[shadow_].table.empty()) drift(states_[shadow_], draw.sample);
    }
  }

  Comparison compare(const Estimate& logged) const {
    const WideVector& x = states_.front().x;
    const Wide carried = states_.size() == 1
                             ? radius_
                             : kSpreadFactor * spread() + allowed_.forward + setting_.tolerance;
    Comparison comparison{x, (x - logged.value).norm(), carried + logged.radius.norm()};
    comparison.guessed_sides = guessed_sides_;
    return comparison;
  }

  /// Goes on from the logged iterate, if that is now the better known.
  void anchor(Estimate logged, const Comparison& comparison) {
    const Wide carried = states_.size() == 1 ? radius_ : spread() / 4;
    if (comparison.passes() && carried <= logged.radius.norm()) return;
    if (setting_.method.corrects) setting_.model.kinks().snap(logged);
    radius_ = logged.radius.norm();
    for (std::size_t s = 0; s < states_.size(); ++s) states_[s].x = shaken(s, logged);
  }

 private:
  WideVector gaussian(Index d) {
    WideVector g(d);
    for (Wide& value : g) value = random_.normal();
    return g;
  }

  WideVector push(std::size_t s) {
    return s == 0 ? biases_[s] : biases_[s] + gaussian(biases_[s].size());
  }

  WideVector shaken(std::size_t s, const Estimate& x) {
    return x.value + x.radius.cwiseProduct(push(s));
  }

  [[nodiscard]] Wide spread() const {
    Wide most = 0;
    for (const WideState& state : states_) {
      const Wide distance = (state.x - states_.front().x).norm();
      if (!std::isfinite(distance)) return kUnbounded;
      most = std::max(most, distance);
    }
    return most;
  }

  std::vector<Estimate> first_table(const Estimate& start) {
    constexpr std::size_t kMostNumbers = 10'000'000;
    if (setting_.method.shape.memory != Memory::table) return {};
    std::vector<Estimate> table(setting_.model.size());
    if (table.size() * static_cast<std::size_t>(start.value.size()) > kMostNumbers) {
      throw WorkLimit("the table is too large to carry across gaps; log every iterate");
    }
    for (std::size_t i = 0; i < table.size(); ++i) table[i] = entries_.start(i, start);
    return table;
  }

  WideState first_state(std::size_t s, const Estimate& start, const std::vector<Estimate>& table) {
    Start<WideVector> first{shaken(s, start)};
    const Memory memory = setting_.method.shape.memory;
    if (setting_.method.corrects && memory != Memory::table) {
      Estimate w = memory == Memory::none ? start : setting_.starting_point(0, start);
      require_common_domain(setting_.model, w, 0);
      setting_.model.kinks().snap(w);
      first.w0 = {shaken(s, w)};
    }
    for (const Estimate& entry : table) {
      first.a0.push_back(shaken(s, entry));
      table_size_ += s == 0 ? entry.value.norm() / Wide(table.size()) : 0;
    }
    WideState state = setting_.method.stepper.start(setting_.model, first);
    if (!table.empty())
      state.mean += push(s) * (per_coordinate() * setting_.roundoff.sum_margin * table_size_);
    return state;
  }

  /// Rounding bounds are worst cases, so a push need not be as large.
  [[nodiscard]] Wide per_coordinate() const {
    return 1 / (2 * std::sqrt(Wide(setting_.model.dimension())));
  }

  void find_doubt(const Step& step, std::size_t i) {
    const WideState& state = states_.front();
    const Roundoff& u = setting_.roundoff;
    doubt_.clear(state.x.size());
    if (!state.table.empty()) {
      const Wide slot = state.table[i].norm();
      table_size_ += (slot - table_size_) / Wide(state.table.size());
      doubt_.rounding =
          step.gamma * (u.margin * (slot + state.mean.norm()) + u.sum_margin * table_size_);
    } else if (setting_.method.corrects) {
      const Estimate w = correction_point();
      require_common_domain(setting_.model, w, allowed_.forward + setting_.tolerance);
      doubt_.rounding =
          step.gamma * setting_.model.conditioning().correction_rounding(i, w.value.norm(), u);
      const Kinks& kinks = setting_.model.kinks();
      kinks.add_choices(i, w.value, kinks.near(w, u), step.gamma, false, 0, doubt_);
      guessed_sides_ = guessed_sides_ || !doubt_.choices.empty();
    }
  }

  /// A coordinate that every shadow has on the same kink gets no radius, and so no choice.
  [[nodiscard]] Estimate correction_point() const {
    const auto point = [](const WideState& s) -> const WideVector& {
      return s.w.empty() ? s.x : s.w.front();
    };
    Estimate w{point(states_.front()), point(states_.front()) * 0};
    for (const WideState& state : states_) {
      w.radius = w.radius.cwiseMax((point(state) - w.value).cwiseAbs() * kSpreadFactor);
    }
    if (setting_.accepts(Convention::other_subgradient)) w.radius.array() += setting_.roundoff.tiny;
    return w;
  }

  /// The rounding of a running mean.
  void drift(WideState& state, std::size_t i) {
    const Wide unit = setting_.roundoff.unit;
    state.mean += state.mean.cwiseAbs().cwiseProduct(push(shadow_)) * unit;
    state.mean += state.table[i].cwiseAbs().cwiseProduct(gaussian(state.x.size())) *
                  (2 * unit / Wide(state.table.size()));
  }

  void pushed_resolvent(Family<Wide>& family, std::size_t i, const WideVector& z, WideVector& out) {
    if (shadow_ == 0) {
      family.resolvent(i, z, out);
      return;
    }
    const WideVector direction = push(shadow_);
    WideVector pushed = z + direction * (per_coordinate() * (allowed_.backward + doubt_.ball));
    for (const Choice& choice : doubt_.choices) {
      const Wide amount = random_.normal() / 2;
      for (const auto& [j, value] : choice.direction) pushed[j] += amount * value;
    }
    family.resolvent(i, pushed, out);
    const Wide size = per_coordinate() * allowed_.forward + setting_.tolerance / 4;
    for (Index j = 0; j < out.size(); ++j) {
      const bool is_pinned = setting_.tolerance == 0 && is_kink(setting_.model.op(i), j, out[j]);
      if (!is_pinned) out[j] += direction[j] * size;
    }
  }

  Stepper<Wide> pushed_stepper() {
    Stepper<Wide> stepper = with_resolvent(
        setting_.method.stepper, [this](Family<Wide>& family, std::size_t i, const WideVector& z,
                                        WideVector& out) { pushed_resolvent(family, i, z, out); });
    if (setting_.method.shape.memory == Memory::table)
      stepper = entries_.applied_to(std::move(stepper));
    return setting_.fault.wrap ? setting_.fault.wrap(std::move(stepper)) : stepper;
  }

  const Setting& setting_;
  TableEntries entries_;
  RandomStream random_;
  Stepper<Wide> stepper_;
  std::vector<WideState> states_;  ///< the run itself, and then its shadows
  std::vector<WideVector> biases_;
  std::size_t shadow_ = 0;  ///< the state that the stepper is moving
  Doubt doubt_;
  StepAllowance allowed_;
  bool guessed_sides_ = false;
  Wide radius_ = 0;
  Wide table_size_ = 0;  ///< a running mean of the slots' norms
};

}  // namespace

Replay replay_across_gaps(const Setting& setting, TraceSource& trace,
                          const ReplayOptions& options) {
  StepReader reader(setting, trace);
  StepLog log(setting, trace);
  log.replay().start_was_overruled = reader.start_was_overruled();
  log.replay().spread_was_estimated = setting.method.corrects;
  if (!log.admits_start(reader.start())) return log.finish();
  guarded(log, [&] {
    ShadowedRun run(setting, reader.start());
    while (log.replay().steps.checked < setting.survey.logged_steps) {
      const Step* step = reader.next();
      if (step == nullptr || !log.admits(*step)) return;
      run.advance(*step);
      if (!step->logged) continue;
      const Comparison comparison = run.compare(step->to);
      if (!comparison.passes() && comparison.guessed_sides &&
          setting.accepts(Convention::other_subgradient)) {
        throw WorkLimit("another rule at kinks cannot be followed across gaps; log every iterate");
      }
      log.add(*step, step->index, comparison);
      if (!comparison.passes() && options.stop_at_bad_step) return;
      run.anchor(step->to, comparison);
    }
  });
  return log.finish();
}

}  // namespace proxcheck::judge
