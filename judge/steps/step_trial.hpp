#pragma once

#include <memory>

#include "judge/result.hpp"
#include "judge/steps/recollection.hpp"

namespace proxcheck::judge {

/// A recomputed step beside the logged one.
struct Comparison {
  WideVector expected{};
  Wide error = kUnbounded;
  Wide allowance = 0;
  Wide hidden = 0;             ///< how large an error the fitting of a wide range may have taken up
  bool chose_side = false;     ///< at a kink, the least-norm element did not fit
  bool guessed_sides = false;  ///< the run has chosen sides at kinks that were not logged
  bool was_corrected = false;  ///< γh is more than its own rounding
  Wide contraction = 0;        ///< the share of earlier steps' errors that outlasts this one

  [[nodiscard]] bool passes() const { return error <= allowance; }
};

/// What went into the step that took `before` to `after`.
std::vector<StepInput> inputs_of(const JudgedMethod& method, const WideState& before,
                                 const WideState& after);

/// Takes logged steps through the real solver, one candidate at a time. The solver's resolvent is
/// recorded and then replaced by the logged iterate, so its own rule updates the memory from the
/// log.
class StepTrial {
 public:
  StepTrial(const Setting& setting, const Estimate& start);
  StepTrial(const StepTrial&) = delete;
  StepTrial& operator=(const StepTrial&) = delete;
  ~StepTrial() = default;

  [[nodiscard]] Recollection& memory() { return *memory_; }

  /// Tests the inclusion z ∈ x⁺ + γA_i(x⁺), which needs no resolvent. Returns its residual, or
  /// nothing if that rules the candidate out. Both this and `compare` fill in `allowed`.
  std::optional<Wide> screen(const Step& step, Candidate& candidate);

  void compare(const Step& step, Candidate& candidate, Comparison& result);

  /// For each coordinate, whether the inclusion fails in it.
  std::vector<bool> failing_coordinates(const Step& step, Candidate candidate);

  std::vector<StepInput> inputs(const Step& step, const Candidate& candidate);

  /// Moves the memory past the step. Returns what Recollection::commit does.
  std::optional<bool> commit(const Step& step, const Resolution& resolution);

 private:
  Stepper<Wide> recording_stepper();
  void load(const Step& step, const Candidate& candidate);
  void run(const Step& step, const Candidate& candidate, bool coin, WideVector* expected);
  StepAllowance allowance(const Step& step, const Candidate& candidate, Wide gamma);
  [[nodiscard]] Wide output_radius(const Step& step, const StepAllowance& allowed) const;
  [[nodiscard]] Wide inclusion_radius(const Step& step, const StepAllowance& allowed) const;
  bool inclusion_may_hold(const Step& step, const Candidate& candidate);
  void try_each_side(const Step& step, const Candidate& candidate, Wide gain, Comparison& result);
  [[nodiscard]] Wide reach_beyond_kinks(const Step& step) const;
  void refit(const Step& step, const Candidate& candidate, Comparison& result);

  const Setting& setting_;
  TableEntries entries_;
  WideState state_;
  std::unique_ptr<Recollection> memory_;
  Stepper<Wide> stepper_;

  // What the stepper's wrappers read and write.
  const WideVector* logged_ = nullptr;
  WideVector* expected_ = nullptr;
  std::size_t sample_ = 0;
  WideVector z_;

  Doubt doubt_;
  ValueRange range_;
  SlackProblem inclusion_;
  WideVector reach_;
};

}  // namespace proxcheck::judge
