#include "judge/steps/step_log.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>

namespace proxcheck::judge {
namespace {

constexpr std::uint64_t kMostStretches = (kMostSeriesPoints - 1) / 2;

}  // namespace

StepLog::StepLog(const Setting& setting, const TraceSource& trace)
    : setting_(setting),
      trace_(trace),
      stretch_length_(setting.survey.logged_steps <= kMostSeriesPoints
                          ? 1
                          : (setting.survey.logged_steps - 1) / kMostStretches + 1) {}

void StepLog::add(const Step& step, std::optional<std::size_t> index,
                  const Comparison& comparison) {
  const StepError point{step.k, narrowed(comparison.error), narrowed(comparison.allowance)};
  StepsResult& steps = replay_.steps;
  ++steps.checked;
  steps.max_error = std::max(steps.max_error, point.error);
  steps.max_allowance = std::max(steps.max_allowance, point.allowance);
  weigh(step, comparison);
  steps.sides_chosen += comparison.chose_side ? 1 : 0;
  add_point(point);
  if (comparison.passes()) return;
  if (steps.first_bad) {
    ++steps.bad;
    return;
  }
  add_bad({step.k, trace_.place(), index, narrowed(comparison.expected), narrowed(step.to.value),
           point.error, point.allowance, "the iterate is not the one that the method gives"});
}

void StepLog::weigh(const Step& step, const Comparison& comparison) {
  if (replay_.steps.checked == 1) {
    origin_ = step.from.value;
    lean_.setZero(origin_.size());
  }
  const Wide move = (step.to.value - step.from.value).norm();
  replay_.largest_move = std::max(replay_.largest_move, move);
  replay_.visible += move > comparison.allowance ? 1 : 0;
  replay_.was_corrected = replay_.was_corrected || comparison.was_corrected;
  const StepError open{step.k, narrowed(comparison.error),
                       narrowed(comparison.allowance + comparison.hidden)};
  if (open.error + open.allowance > replay_.widest.error + replay_.widest.allowance) {
    replay_.widest = open;
  }
  replay_.most_hidden = std::max(replay_.most_hidden, comparison.hidden);
  lean_ = lean_ * comparison.contraction + step.to.value - comparison.expected;
  replay_.drift = std::max(replay_.drift, lean_.norm());
  replay_.extent = std::max(replay_.extent, (step.to.value - origin_).norm());
}

void StepLog::describe_first_bad(std::vector<StepInput> inputs) {
  replay_.steps.first_bad->inputs = std::move(inputs);
}

bool StepLog::admits(const Step& step) {
  BadStep bad{.k = step.k, .place = {}, .index = step.index};
  if (step.logged && !step.to.value.allFinite()) {
    bad.cause = "the iterate is not finite";
    replay_.finite = false;
  } else if (step.index >= setting_.model.size()) {
    bad.cause = fmt::format("the operators are numbered 0 to {}", setting_.model.size() - 1);
  } else if (std::set(step.batch.begin(), step.batch.end()).size() < step.batch.size()) {
    bad.cause = "the batch has an operator twice";
  } else {
    return true;
  }
  bad.place = trace_.place();
  if (step.logged) bad.found = narrowed(step.to.value);
  add_bad(std::move(bad));
  return false;
}

bool StepLog::admits_start(const Estimate& start) { return admits({.logged = true, .to = start}); }

void StepLog::give_up(Verdict verdict, const std::string& reason) {
  if (unchecked_ != Verdict::holds) return;
  unchecked_ = verdict;
  replay_.steps.reason = trace_.place() + ": " + reason;
}

void StepLog::add_bad(BadStep bad) {
  ++replay_.steps.bad;
  if (!replay_.steps.first_bad) replay_.steps.first_bad = std::move(bad);
}

void StepLog::add_point(const StepError& point) {
  const bool first = in_stretch_++ == 0;
  if (first || point.error > largest_.error) largest_ = point;
  if (first || Wide(point.error) * worst_.allowance > Wide(worst_.error) * point.allowance) {
    worst_ = point;
  }
  if (in_stretch_ == stretch_length_) close_stretch();
}

void StepLog::close_stretch() {
  if (std::exchange(in_stretch_, 0) == 0) return;
  replay_.steps.series.push_back(largest_);
  if (worst_.k != largest_.k) replay_.steps.series.push_back(worst_);
}

Replay StepLog::finish() {
  close_stretch();
  replay_.entries = setting_.entries;
  StepsResult& steps = replay_.steps;
  const std::optional<BadStep>& bad = steps.first_bad;
  if (bad && !bad->expected.empty() &&
      std::ranges::count(steps.series, bad->k, &StepError::k) == 0) {
    steps.series.push_back({bad->k, bad->error, bad->allowance});
  }
  std::ranges::sort(steps.series, {}, &StepError::k);
  steps.verdict = bad ? Verdict::violated : unchecked_;
  if (steps.verdict == Verdict::holds && steps.checked == 0) {
    steps.verdict = Verdict::undecided;
    steps.reason = "the trace logs no iterate after the start";
  }
  return std::move(replay_);
}

}  // namespace proxcheck::judge
