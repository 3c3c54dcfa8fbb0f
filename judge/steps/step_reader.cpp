#include "judge/steps/step_reader.hpp"

#include <algorithm>
#include <cmath>

namespace proxcheck::judge {
namespace {

/// Where coins can be inferred they are, so that a snapshot that stays put is told from a bad step.
bool coin_always_falls(const Setting& setting) {
  const bool certain = setting.run.p ? *setting.run.p == 1 : setting.model.size() == 1;
  return certain && setting.method.shows_memory && setting.survey.has_gaps;
}

}  // namespace

StepReader::StepReader(const Setting& setting, TraceSource& trace)
    : setting_(setting),
      trace_(trace),
      stage_("recomputing the steps", setting.survey.rows),
      stated_gamma_(setting.run.gamma ? widened(*setting.run.gamma) : 0),
      start_(setting.stated(setting.run.x0.value_or(ExactVector()))) {
  trace.rewind();
  row_is_unread_ = trace.next(row_);
  if (row_is_unread_ && row_.k == 0) {
    row_is_unread_ = false;
    if (!row_.x.empty()) {
      Estimate logged;
      read_point(logged);
      const WideVector room = logged.radius + start_.radius;
      const bool agrees = ((logged.value - start_.value).cwiseAbs().array() <= room.array()).all();
      overruled_ = setting.run.x0 && !agrees;
      if (!setting.run.x0 || !agrees) start_ = logged;
    }
  }
  step_.from = start_;
}

const Step* StepReader::next() {
  if (!std::exchange(row_is_unread_, false) && !trace_.next(row_)) return nullptr;
  stage_.advance();
  if (step_.logged) std::swap(step_.from, step_.to);
  step_.follows = row_.k == step_.k + 1;
  step_.k = row_.k;
  step_.logged = !row_.x.empty();
  if (step_.logged) read_point(step_.to);
  read_draw();
  read_gamma();
  return &step_;
}

void StepReader::read_point(Estimate& x) const {
  x.value.resize(std::ssize(row_.x));
  x.radius.resize(x.value.size());
  const Roundoff& u = setting_.roundoff;
  if (setting_.uneven != nullptr)
    setting_.uneven->find_radii(row_.x, setting_.unevenness, x.radius);
  for (Index j = 0; j < x.value.size(); ++j) {
    const LoggedNumber& cell = at(row_.x, j);
    x.value[j] = cell.value;
    const Wide lost = setting_.uneven != nullptr ? x.radius[j] : setting_.printing.radius(cell);
    x.radius[j] = lost + u.unit * abs(x.value[j]) + u.tiny;
  }
}

void StepReader::read_draw() {
  const std::size_t base = setting_.accepts(Convention::one_based_index) ? 1 : 0;
  step_.index = row_.batch.empty() ? row_.index : std::ranges::max(row_.batch);
  if (step_.index) *step_.index -= base;
  step_.batch = row_.batch;
  for (std::size_t& index : step_.batch) index -= base;
  if (!step_.index && setting_.model.size() == 1) step_.index = 0;
  if (!setting_.method.shape.draws_index()) {
    step_.index = 0;
    step_.batch.clear();
  }
  step_.more_coins = row_.more_coins;
  step_.more_coins.resize(setting_.method.shape.more_coins);
  step_.coin = setting_.method.shape.flips_coin() ? row_.coin : false;
  if (!step_.coin && coin_always_falls(setting_)) step_.coin = true;
}

void StepReader::read_gamma() {
  step_.gamma = stated_gamma_;
  step_.gamma_error = 0;
  if (row_.gamma && row_.gamma != setting_.run.gamma) {
    const Wide logged = widened(*row_.gamma);
    const Wide rounded = setting_.uneven != nullptr
                             ? setting_.uneven->gamma_radius(narrowed(logged), setting_.unevenness)
                             : 0;
    // A column that shows the stated step size, rounded, does not overrule it.
    if (setting_.survey.gamma_varies || abs(logged - stated_gamma_) > rounded) {
      step_.gamma = logged;
      step_.gamma_error = std::max(setting_.printing.gamma_radius(logged), rounded) / logged;
    }
  }
  if (setting_.fault.step) step_.gamma = setting_.fault.step(step_.gamma);
}

bool draws_are_known(const Setting& setting) {
  const Survey& survey = setting.survey;
  const bool lacks_coins =
      setting.method.shape.flips_coin() && survey.lacks_coins && !coin_always_falls(setting);
  return !survey.lacks_rows && !survey.lacks_indices && !lacks_coins;
}

}  // namespace proxcheck::judge
