#pragma once

#include <memory>
#include <vector>

#include "judge/recorded/shaker.hpp"
#include "judge/steps/step_trial.hpp"

namespace proxcheck::judge {

/// Follows any recorded method along a log, with all the registers that the log does not show.
///
/// The method's own interpreter takes each step, and so do its shadows, whose spread gives the
/// allowance. Where the next iterate is a resolvent's result, the logged one then takes the place
/// of that result. The registers so follow the judged program, and errors do not pile up.
class FollowedRun {
 public:
  /// The setting must outlive this and its copies.
  FollowedRun(const Setting& setting, Estimate start);

  /// The iterate that the draw would give. The run stays where it is.
  WideVector predict(const Step& step, const Draw<>& draw);

  /// Takes the step. The comparison means something only if the step is logged.
  Comparison advance(const Step& step, const Draw<>& draw);

  /// What the last step began with, and where it took its resolvents.
  [[nodiscard]] std::vector<StepInput> inputs() const;

  /// Whether all registers agree, far within the allowance.
  [[nodiscard]] bool goes_on_like(const FollowedRun& other) const;

  /// An element was taken within rounding of a kink, where the program may have taken another.
  [[nodiscard]] bool met_kink() const { return met_kink_; }
  /// A resolvent had a stated error whose size the log does not show.
  [[nodiscard]] bool hides_error() const { return hides_error_; }

 private:
  class Steps;

  [[nodiscard]] WideState first_state(std::size_t copy, const Estimate& start);
  [[nodiscard]] std::optional<std::size_t> arriving_call(const Draw<>& draw,
                                                         const WideVector& next) const;
  std::vector<Call> move(std::size_t copy, const Step& step, const Draw<>& draw,
                         std::optional<Arrival> arrival);
  void round_means(Shaker& shaker, WideState& state, const Draw<>& draw, bool is_first) const;
  void look_for_kinks(const std::vector<std::vector<Call>>& calls);
  [[nodiscard]] WideVector shaken(std::size_t copy, const Estimate& x);
  [[nodiscard]] Pushes* pushes_of(std::size_t copy);

  const Setting* setting_;
  std::shared_ptr<Steps> steps_;
  std::vector<WideState> states_;   ///< the run itself, and then its shadows
  std::vector<Pushes> pushes_;      ///< of the shadows
  std::vector<WideVector> before_;  ///< x and the vectors, before the last step
  std::vector<Call> calls_;         ///< of the run itself, in that step
  Wide spread_ = 0;
  bool met_kink_ = false;
  bool hides_error_ = false;
};

}  // namespace proxcheck::judge
