#include "judge/recorded/followed_run.hpp"

#include <algorithm>

#include "judge/recorded/step_undo.hpp"
#include "judge/steps/shadows.hpp"
#include "src/schemes/interpreter.hpp"

namespace proxcheck::judge {
namespace {

/// x and the vectors.
std::vector<WideVector> vectors_in(const WideState& state, std::size_t rows) {
  std::vector<WideVector> vectors{state.x};
  vectors.insert(vectors.end(), state.w.begin() + static_cast<Index>(rows), state.w.end());
  return vectors;
}

/// The kind of call whose result the update makes the next iterate, if it is a single one's.
std::optional<Call::Kind> arriving_kind(const Scheme& scheme, const Scheme::Update& update) {
  const auto& terms = update.vectors.front().terms;
  if (terms.size() != 1 || terms.begin()->second != 1) return std::nullopt;
  const Scheme::Source& source = scheme.sources[terms.begin()->first];
  if (source.is_inexact()) return Call::Kind::inexact;
  if (source.kind == Scheme::Source::Kind::resolvent) return Call::Kind::resolvent;
  return std::nullopt;
}

bool is_on_a_kink(const Call& call, const Estimate& point, const Roundoff& u) {
  const Model& model = *call.model;
  const Kinks::Nearby nearby = model.kinks().near(point, u);
  if (call.kind == Call::Kind::mean) return !nearby.knots.empty() || !nearby.ridges.empty();
  return std::ranges::count(nearby.ridges, call.index) > 0 ||
         std::ranges::any_of(nearby.knots, [&](const Kinks::Knot& knot) {
           return is_kink(model.op(call.index), knot.coordinate, knot.center);
         });
}

}  // namespace

/// The method with its fault, on the operators of whichever shaker is at work.
class FollowedRun::Steps {
 public:
  explicit Steps(const Setting& setting) : interpreter_(*setting.method.scheme) {
    const ResolventError<WideVector> blur = [this](const Wide& error, const WideVector* travelled,
                                                   WideVector& point) {
      shaker_->blur(travelled == nullptr ? error : error * travelled->norm(), point);
    };
    stepper_.step = [this, blur](Family<Wide>& family, WideState& state, const Draw<>& draw) {
      interpreter_.step(family, state, draw, blur);
    };
    if (setting.fault.rewrite) stepper_ = setting.fault.rewrite(std::move(stepper_));
    if (setting.fault.wrap) stepper_ = setting.fault.wrap(std::move(stepper_));
    for (const Scheme::Update& update : setting.method.scheme->branches) {
      arrivals_.push_back(arriving_kind(*setting.method.scheme, update));
    }
  }
  Steps(const Steps&) = delete;
  Steps& operator=(const Steps&) = delete;
  ~Steps() = default;

  WideState start(Shaker& shaker, const Start<WideVector>& from) const {
    return interpreter_.start(shaker.family(), from);
  }

  void step(Shaker& shaker, WideState& state, const Draw<>& draw) {
    shaker_ = &shaker;
    stepper_.step(shaker.family(), state, draw);
  }

  [[nodiscard]] std::optional<Call::Kind> arrival(const Draw<>& draw) const {
    return arrivals_[draw.coins()];
  }

 private:
  Interpreter<Wide> interpreter_;
  Stepper<Wide> stepper_;
  std::vector<std::optional<Call::Kind>> arrivals_;
  Shaker* shaker_ = nullptr;
};

FollowedRun::FollowedRun(const Setting& setting, Estimate start)
    : setting_(&setting), steps_(std::make_shared<Steps>(setting)) {
  constexpr std::size_t kMostNumbers = 5'000'000;  // with the shadows, about 1 GiB
  const Index d = setting.model.dimension();
  if (setting.method.shape.rows(setting.model.size()) * static_cast<std::size_t>(d) >
      kMostNumbers) {
    throw WorkLimit("the tables are too large to follow");
  }
  setting.model.kinks().snap(start);
  spread_ = start.radius.norm();
  for (std::size_t s = 1; s <= kShadows; ++s) pushes_.emplace_back(s, d);
  for (std::size_t copy = 0; copy <= kShadows; ++copy) states_.push_back(first_state(copy, start));
}

Pushes* FollowedRun::pushes_of(std::size_t copy) {
  return copy == 0 ? nullptr : &pushes_[copy - 1];
}

WideVector FollowedRun::shaken(std::size_t copy, const Estimate& x) {
  return copy == 0 ? x.value : WideVector(x.value + x.radius.cwiseProduct(pushes_of(copy)->next()));
}

WideState FollowedRun::first_state(std::size_t copy, const Estimate& start) {
  Model& model = setting_->model;
  const RunSettings& run = setting_->run;
  Start<WideVector> first{shaken(copy, start)};
  for (const ExactVector& w : run.w0) {
    Estimate point = setting_->stated(w);
    model.kinks().snap(point);
    first.w0.push_back(shaken(copy, point));
  }
  for (const ExactVector& a : run.a0) first.a0.push_back(shaken(copy, setting_->stated(a)));
  if (setting_->accepts(Convention::zero_table) && setting_->method.shape.has_table()) {
    first.a0.assign(model.size(), WideVector::Zero(model.dimension()));
  }
  model.set_gamma(setting_->run.gamma ? widened(*setting_->run.gamma) : Wide(1));
  Shaker shaker(*setting_, pushes_of(copy), start.value.norm());
  shaker.stop_noting();
  return steps_->start(shaker, first);
}

/// A program may keep a running mean, or sum the rows afresh. The drawn row stands for their size.
/// The first push is the rounding of such a sum, and so are each n later ones together.
void FollowedRun::round_means(Shaker& shaker, WideState& state, const Draw<>& draw,
                              bool is_first) const {
  const std::size_t n = setting_->model.size();
  const Roundoff& u = setting_->roundoff;
  const Wide share = is_first ? u.sum_margin : u.sum_margin / Wide(n);
  const auto blur = [&](WideVector& mean, const WideVector& row) {
    if (mean.size() != 0) shaker.push(share * row.norm() + 2 * u.unit * mean.norm(), mean);
  };
  for (std::size_t t = 0; t < setting_->method.shape.tables(); ++t) {
    blur(t == 0 ? state.mean : state.derived[2 * t + 1], state.table[t * n + draw.sample]);
    if (!state.derived.empty()) blur(state.derived[2 * t], state.w[t * n + draw.sample]);
  }
}

WideVector FollowedRun::predict(const Step& step, const Draw<>& draw) {
  WideState& state = states_.front();
  const StepUndo undo(state, setting_->method.shape, setting_->model.size(), draw);
  calls_ = move(0, step, draw, std::nullopt);
  return state.x;
}

std::optional<std::size_t> FollowedRun::arriving_call(const Draw<>& draw,
                                                      const WideVector& next) const {
  for (std::size_t c = calls_.size(); c-- > 0;) {
    if (calls_[c].kind == steps_->arrival(draw) && calls_[c].result == next) return c;
  }
  return std::nullopt;
}

std::vector<Call> FollowedRun::move(std::size_t copy, const Step& step, const Draw<>& draw,
                                    std::optional<Arrival> arrival) {
  Model& model = setting_->model;
  const Roundoff& u = setting_->roundoff;
  WideState& state = states_[copy];
  Pushes* const pushes = pushes_of(copy);
  const bool has_arrival = arrival.has_value();
  Shaker shaker(*setting_, pushes, state.x.norm(), std::move(arrival));
  model.set_gamma(step.gamma);
  if (pushes == nullptr) {
    steps_->step(shaker, state, draw);
    return std::move(shaker.calls());
  }
  if (step.gamma_error > 0)
    model.set_gamma(step.gamma * (1 + step.gamma_error * pushes->next()[0] / 2));
  pushes->begin_step();
  round_means(shaker, state, draw, step.k == 1);
  const std::size_t rows = setting_->method.shape.rows(model.size());
  const std::vector<WideVector> old = vectors_in(state, rows);
  steps_->step(shaker, state, draw);
  const std::vector<WideVector> fresh = vectors_in(state, rows);
  for (std::size_t r = has_arrival ? 1 : 0; r < fresh.size(); ++r) {
    WideVector& vector = r == 0 ? state.x : state.w[rows + r - 1];
    if (r > 0 && fresh[r] == fresh.front()) {
      vector = state.x;  // a copy has no rounding of its own
    } else if (std::ranges::count(old, fresh[r]) == 0) {
      shaker.push(u.margin * std::max(old[r].norm(), fresh[r].norm()), vector, &model.op(0));
    }
  }
  return std::move(shaker.calls());
}

Comparison FollowedRun::advance(const Step& step, const Draw<>& draw) {
  const MethodShape& shape = setting_->method.shape;
  const std::size_t n = setting_->model.size();
  before_ = vectors_in(states_.front(), shape.rows(n));
  Comparison result{.expected = predict(step, draw)};
  if (!result.expected.allFinite()) throw WorkLimit("the recomputed run overflows");
  const std::optional<std::size_t> last = arriving_call(draw, result.expected);
  const Wide budget = last ? calls_[*last].budget : Wide(0);
  const Wide rounding = std::max(last ? calls_[*last].rounding : Wide(0),
                                 setting_->roundoff.margin * result.expected.norm());
  // The log takes over where it is the better known, or where the run has lost it. To give it x
  // alone, after a register has read the run's own, would set the two against each other.
  Estimate logged = step.to;
  bool follows_log = false;
  if (step.logged) {
    setting_->model.kinks().snap(logged);
    result.error = (result.expected - step.to.value).norm();
    const Wide radius = step.to.radius.norm();
    const bool is_lost = result.error > kSpreadFactor * (spread_ + rounding) + budget + radius;
    follows_log =
        (last || !shape.keeps_points()) && (is_lost || radius < spread_ / 4 + rounding + budget);
  }
  std::vector<std::vector<Call>> calls;
  spread_ = 0;
  for (std::size_t copy = 0; copy < states_.size(); ++copy) {
    std::optional<WideVector> next;
    if (follows_log) next = shaken(copy, logged);
    calls.push_back(
        move(copy, step, draw, last ? std::optional(Arrival{*last, next}) : std::nullopt));
    const Wide distance =
        ((last ? calls.back()[*last].result : states_[copy].x) - result.expected).norm();
    spread_ = isfinite(distance) ? std::max(spread_, distance) : kUnbounded;
    if (next) states_[copy].x = *next;
  }
  look_for_kinks(calls);
  for (std::size_t c = 0; c < calls_.size(); ++c) {
    const bool is_stated = calls_[c].kind == Call::Kind::inexact && calls_[c].budget > 0;
    hides_error_ = hides_error_ || (is_stated && (c != last || !step.logged));
  }
  result.allowance = kSpreadFactor * spread_ + rounding + budget + step.to.radius.norm();
  return result;
}

/// A coordinate that every shadow has on the same kink gets no radius, and so is not in doubt.
void FollowedRun::look_for_kinks(const std::vector<std::vector<Call>>& calls) {
  for (std::size_t c = 0; c < calls.front().size(); ++c) {
    const Call& call = calls.front()[c];
    if (call.kind > Call::Kind::mean || !call.model->kinks().any()) continue;
    Estimate point{call.argument, call.argument * 0};
    for (const std::vector<Call>& own : calls) {
      point.radius =
          point.radius.cwiseMax((own[c].argument - point.value).cwiseAbs() * kSpreadFactor);
    }
    require_common_domain(*call.model, point, setting_->tolerance + kSpreadFactor * spread_);
    met_kink_ = met_kink_ || is_on_a_kink(call, point, setting_->roundoff);
  }
}

std::vector<StepInput> FollowedRun::inputs() const {
  std::vector<StepInput> inputs;
  for (std::size_t r = 0; r < before_.size(); ++r) {
    inputs.push_back({setting_->method.scheme->vectors[r], narrowed(before_[r])});
  }
  for (const Call& call : calls_) {
    if (call.kind == Call::Kind::element) inputs.push_back({"element", narrowed(call.result)});
    if (call.kind == Call::Kind::mean) inputs.push_back({"mean", narrowed(call.result)});
    if (call.kind == Call::Kind::resolvent) inputs.push_back({"argument", narrowed(call.argument)});
  }
  return inputs;
}

bool FollowedRun::goes_on_like(const FollowedRun& other) const {
  const auto agree = [this](const WideVector& a, const WideVector& b) {
    return (a - b).norm() <= std::min(spread_, setting_->roundoff.margin * a.norm());
  };
  const WideState& own = states_.front();
  const WideState& theirs = other.states_.front();
  return agree(own.x, theirs.x) && std::ranges::equal(own.w, theirs.w, agree) &&
         std::ranges::equal(own.table, theirs.table, agree);
}

}  // namespace proxcheck::judge
