#include "judge/readings.hpp"

#include <algorithm>
#include <cmath>

namespace proxcheck::judge {
namespace {

Hypothesis read_as(Hypothesis hypothesis, WorkingPrecision precision, Unevenness unevenness) {
  hypothesis.precision = precision;
  hypothesis.printed_exactly = false;
  hypothesis.unevenness = unevenness;
  return hypothesis;
}

/// A job that is killed leaves half a number at the end of its log, which is no fault of its steps.
bool fails_only_by_a_cut(const Survey& survey, const Replay& replay) {
  const std::optional<BadStep>& bad = replay.steps.first_bad;
  if (!survey.cut || !bad || bad->k != survey.last_k || bad->expected.empty()) return false;
  const auto& [coordinate, cell] = *survey.cut;
  double others2 = 0;
  for (std::size_t j = 0; j < bad->found.size(); ++j) {
    if (j != coordinate) others2 += std::pow(bad->found[j] - bad->expected[j], 2);
  }
  return std::sqrt(others2) <= bad->allowance &&
         may_be_cut_from(cell, bad->expected[coordinate], bad->allowance);
}

void set_undecided(Replay& replay, std::string reason) {
  replay.steps.verdict = Verdict::undecided;
  replay.steps.reason = std::move(reason);
}

void excuse_cut(Replay& replay) {
  StepsResult& steps = replay.steps;
  set_undecided(replay, steps.first_bad->place +
                            ": the last line seems cut off inside its last number; the steps "
                            "before it fit, so remove the line and check again");
  steps.first_bad.reset();
  steps.bad = 0;
}

/// Of two replays that do not hold, the one that does the log more justice.
bool is_kinder(const Replay& replay, const Replay& other) {
  if (replay.steps.first_bad && other.steps.first_bad) {
    return replay.steps.first_bad->k > other.steps.first_bad->k;
  }
  const auto rank = [](const Replay& r) {
    return r.steps.first_bad ? 2 : static_cast<int>(r.steps.verdict == Verdict::not_applicable);
  };
  return rank(replay) < rank(other);
}

}  // namespace

std::vector<Hypothesis> readings_of(const Examiner& examiner, const Hypothesis& hypothesis) {
  using enum WorkingPrecision;
  const Survey& survey = examiner.survey();
  const auto stated = hypothesis.precision == binary32 ? binary32 : examiner.request().precision;
  std::vector<Hypothesis> all;
  for (const Unevenness unevenness :
       {Unevenness::none, Unevenness::long_formats, Unevenness::short_formats}) {
    all.push_back(read_as(hypothesis, stated.value_or(binary64), unevenness));
    const bool may_be_float =
        unevenness == Unevenness::none ? survey.shows_binary32 : survey.may_be_binary32;
    if (!stated && may_be_float) all.push_back(read_as(hypothesis, binary32, unevenness));
  }
  // A few digits show no one format, but they may be all that there is.
  all.front().printed_exactly = survey.is_short();
  return all;
}

Judgement judge_steps(Examiner& examiner, const Hypothesis& stated,
                      const std::function<DrawSink()>& new_sink) {
  const Survey& survey = examiner.survey();
  std::optional<Judgement> kindest;
  for (const Hypothesis& reading : readings_of(examiner, stated)) {
    Replay replay = examiner.until_bad_step(reading, kGlance);
    if (!replay.steps.first_bad) replay = examiner.replay(reading, new_sink);
    if (fails_only_by_a_cut(survey, replay)) {
      replay = examiner.replay(reading, new_sink);
      excuse_cut(replay);
      return {reading, std::move(replay)};
    }
    if (replay.passes()) {
      if (!examiner.request().weigh_evidence) return {reading, std::move(replay)};
      const Stage stage("trying wrong solvers on the log");
      std::optional<std::string> weakness = weakness_of(examiner, reading, replay);
      if (!weakness) {
        replay.steps.smallest_fault = smallest_fault(examiner, reading, replay);
        return {reading, std::move(replay)};
      }
      set_undecided(replay, std::move(*weakness));
    }
    if (!kindest || is_kinder(replay, kindest->replay)) kindest = {reading, std::move(replay)};
  }
  // The sink must end with the draws of the replay that counts, and a glance saw only some steps.
  Replay whole = examiner.replay(kindest->reading, new_sink);
  if (kindest->replay.steps.first_bad) kindest->replay = std::move(whole);
  return std::move(*kindest);
}

std::optional<Hypothesis> explaining_reading(Examiner& examiner, const Hypothesis& hypothesis) {
  const std::vector<Hypothesis> readings = readings_of(examiner, hypothesis);
  if (examiner.until_bad_step(readings.back(), kGlance).steps.first_bad) return std::nullopt;
  for (const Hypothesis& reading : readings) {
    const std::optional<Replay> replay = examiner.passing_replay(reading);
    if (replay && is_pinned_down(examiner, reading, *replay)) return reading;
  }
  return std::nullopt;
}

}  // namespace proxcheck::judge
