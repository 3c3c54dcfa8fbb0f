#pragma once

#include <string>

#include "judge/result.hpp"
#include "judge/steps/branch_tally.hpp"
#include "judge/steps/step_trial.hpp"

namespace proxcheck::judge {

/// What one replay of a trace found.
struct Replay {
  StepsResult steps{};
  BranchTally branches{};
  Entries entries = Entries::resolvent;
  Wide largest_move = 0;      ///< between two logged iterates
  std::uint64_t visible = 0;  ///< steps that moved further than their allowance
  StepError widest{};         ///< the step that could hide the largest error
  Wide most_hidden = 0;       ///< by a table entry that is known only within a range
  Wide drift = 0;             ///< how far the steps' errors have carried the log, at most
  Wide extent = 0;            ///< how far the log gets from its start
  /// Without indices: the least chance that the draws keep x in place for as long as the log does.
  Wide least_chance = 1;
  bool was_corrected = false;
  bool finite = true;
  bool start_was_overruled = false;
  bool ran_freely = false;  ///< along the logged draws, and not from one logged iterate to the next
  bool spread_was_estimated = false;

  [[nodiscard]] bool passes() const { return steps.verdict == Verdict::holds; }
};

/// Gathers the comparisons of one replay, in bounded memory.
class StepLog {
 public:
  StepLog(const Setting& setting, const TraceSource& trace);

  [[nodiscard]] Replay& replay() { return replay_; }
  [[nodiscard]] std::uint64_t bad() const { return replay_.steps.bad; }

  void add(const Step& step, std::optional<std::size_t> index, const Comparison& comparison);

  void describe_first_bad(std::vector<StepInput> inputs);

  /// False, with the step recorded as bad, if it cannot be recomputed or is not finite.
  bool admits(const Step& step);
  bool admits_start(const Estimate& start);

  /// Some steps go unchecked. The first reason stands.
  void give_up(Verdict verdict, const std::string& reason);

  Replay finish();

 private:
  void weigh(const Step& step, const Comparison& comparison);
  void add_bad(BadStep bad);
  void add_point(const StepError& point);
  void close_stretch();

  const Setting& setting_;
  const TraceSource& trace_;
  Replay replay_;
  Verdict unchecked_ = Verdict::holds;
  std::uint64_t stretch_length_;
  std::uint64_t in_stretch_ = 0;
  WideVector origin_;
  WideVector lean_;  ///< the sum of the errors so far, each as the later steps have shrunk it
  StepError largest_;
  StepError worst_;
};

}  // namespace proxcheck::judge
