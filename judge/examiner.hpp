#pragma once

#include <map>
#include <memory>
#include <string>

#include "judge/steps/replay.hpp"

namespace proxcheck::judge {

/// What the program that wrote a trace may have been.
struct Hypothesis {
  std::string method;
  std::set<Convention> conventions{};
  WorkingPrecision precision = WorkingPrecision::binary64;
  double tolerance = 0;
  Fault fault{};
  bool printed_exactly = false;
  Unevenness unevenness = Unevenness::none;
  std::size_t most_forks = kMostForks;
};

/// Replays one trace under any hypothesis.
class Examiner {
 public:
  /// Reads the trace once. Both arguments must outlive this.
  Examiner(const CheckRequest& request, TraceSource& trace);

  [[nodiscard]] const CheckRequest& request() const { return request_; }
  [[nodiscard]] const Problem& problem() const { return *request_.instance.problem; }
  [[nodiscard]] const Survey& survey() const { return survey_; }

  /// The stated one, unless the hypothesis names a shipped one in its place.
  const JudgedMethod& method_of(const Hypothesis& hypothesis);

  /// Whether the rows have as many coordinates as the hypothesis needs.
  [[nodiscard]] bool fits_width(const Hypothesis& hypothesis) const;

  /// `new_sink` is called before each replay, since a table may be tried in several ways. The draws
  /// that the last one has taken are those of the replay that is returned.
  Replay replay(const Hypothesis& hypothesis, const std::function<DrawSink()>& new_sink = {});

  /// Whether every step passes. It stops at the first that does not.
  bool is_explained_by(const Hypothesis& hypothesis);
  std::optional<Replay> passing_replay(const Hypothesis& hypothesis);
  Replay until_bad_step(const Hypothesis& hypothesis, std::uint64_t most_steps = kAllSteps);

 private:
  Model& model_for(const std::set<Convention>& conventions);
  [[nodiscard]] std::vector<Entries> possible_entries(const Hypothesis& hypothesis);
  Replay replay_with(const Hypothesis& hypothesis, Entries entries, const ReplayOptions& options);
  void pass_logged_draws(const Hypothesis& hypothesis, const DrawSink& sink);

  const CheckRequest& request_;
  TraceSource& trace_;
  Survey survey_;
  std::map<std::string, JudgedMethod> methods_;
  std::optional<UnevenPrinting> uneven_;
  std::map<std::set<Convention>, std::unique_ptr<Model>> models_;
};

}  // namespace proxcheck::judge
