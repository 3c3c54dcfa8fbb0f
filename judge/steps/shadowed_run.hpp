#pragma once

#include <map>
#include <vector>

#include "judge/steps/step_trial.hpp"
#include "src/methods/sampler.hpp"

namespace proxcheck::judge {

/// Carries a run of one of the paper's methods across iterates that were not logged.
///
/// Without a correction, a step contracts errors, and one radius bounds them. With one, such a
/// bound grows exponentially even while the run converges. So shadows of the run are pushed at
/// each step by as much as rounding may push it, and their spread measures what the dynamics make
/// of that. Half of each push keeps its direction, since rounded data err the same way every time.
class ShadowedRun {
 public:
  /// Both must outlive this and its copies.
  ShadowedRun(const Setting& setting, TableEntries& entries, Estimate start);

  /// The sides of kinks that the next correction depends on, and that the run has not yet taken.
  std::vector<Choice> open_choices(const Step& step);

  /// Takes the step that `open_choices` was asked about, on these sides. The shadows stray by as
  /// much as any choice that is left open could carry them.
  void advance(const Step& step, const std::vector<Choice>& sides);

  [[nodiscard]] const WideVector& x() const { return states_.front().x; }
  [[nodiscard]] bool goes_on_like(const ShadowedRun& other) const;

  [[nodiscard]] Comparison compare(const Estimate& logged) const;
  [[nodiscard]] std::vector<StepInput> inputs() const;

  /// Goes on from the logged iterate, if that is now the better known.
  void anchor(Estimate logged, const Comparison& comparison);

 private:
  /// A resolvent that the run itself has taken in this step.
  struct Resolved {
    std::size_t index;
    Wide gamma;
    Wide norm;        ///< of its result
    Wide correction;  ///< how far its argument is from x
  };

  WideVector push(std::size_t s);
  WideVector shaken(std::size_t s, const Estimate& x);
  [[nodiscard]] Wide spread() const;
  [[nodiscard]] Wide per_coordinate() const;
  std::vector<Estimate> first_table(const Estimate& start);
  WideState first_state(std::size_t s, const Estimate& start, const std::vector<Estimate>& table);
  [[nodiscard]] Estimate correction_point() const;
  WideVector shift_to_sides(std::size_t s, const Step& step);
  void move(std::size_t s, const Step& step);
  void push_result(std::size_t i, const WideVector& direction, WideVector& x) const;
  void drift(std::size_t s, std::size_t i);

  const Setting* setting_;
  TableEntries* entries_;
  RandomStream random_{1};
  std::vector<WideState> states_;  ///< the run itself, and then its shadows
  std::vector<WideVector> biases_;
  WideState before_;  ///< the run before its last step, without its table

  Kinks::Nearby nearby_;               ///< to the point of the correction
  std::map<std::size_t, Wide> sides_;  ///< taken there, by kink
  Wide rounding_ = 0;                  ///< of γh
  Wide gamma_doubt_ = 0;
  std::vector<Resolved> resolved_;
  StepAllowance allowed_;
  bool met_kinks_ = false;
  bool was_corrected_ = false;
  Wide radius_ = 0;
  Wide table_size_ = 0;  ///< a running mean of the slots' norms
};

}  // namespace proxcheck::judge
