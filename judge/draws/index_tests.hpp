#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "judge/draws/betting.hpp"
#include "judge/result.hpp"

namespace proxcheck::judge {

/// The rate is split into 20 shares. Seven tests of the indices take two each, with and without the
/// first pass, and the first coin's three take one each.
constexpr double kFalseAlarmRate = 1e-6;
constexpr double kRejectingWealth = 20 / kFalseAlarmRate;
/// At most 22 tests of batches and further coins take a tenth each, so they need one more digit.
constexpr double kFurtherTestsHandicap = 1;

SamplingTest test_result(std::string id, double log10_evidence, std::string finding);

/// Tests that indices are independent and have the stated probabilities.
class IndexTests {
 public:
  /// The probabilities must outlive this.
  explicit IndexTests(const std::vector<double>& probabilities);

  void observe(std::size_t index);

  [[nodiscard]] std::uint64_t count() const { return count_; }
  [[nodiscard]] std::vector<SamplingTest> results() const;

  /// Whether no index has come twice in the same block of n draws.
  [[nodiscard]] bool is_without_replacement() const { return epoch_repeats_ == 0; }

  /// Names the fault, for indices that were rejected.
  [[nodiscard]] Diagnosis diagnosis() const;

 private:
  void observe_epoch(std::size_t index);
  void observe_history(std::size_t index);
  [[nodiscard]] std::vector<std::size_t> unseen() const;
  [[nodiscard]] double coverage_evidence() const;
  [[nodiscard]] std::string frequency_finding() const;

  const std::vector<double>* probabilities_;
  std::size_t n_;
  std::uint64_t count_ = 0;
  std::vector<std::uint64_t> counts_;
  std::optional<std::size_t> previous_;

  FrequencyBet frequencies_;
  std::optional<FrequencyBet> transitions_;
  EventBet epochs_;
  EventBet repeats_;
  EventBet successors_;
  EventBet replays_;

  std::vector<std::uint64_t> last_epoch_;  ///< in which each index came, from 1
  double epoch_mass_ = 0;
  std::uint64_t epoch_repeats_ = 0;
  std::uint64_t repeated_ = 0;
  std::uint64_t succeeded_ = 0;
  std::uint64_t history_ = 0;
  std::unordered_map<std::uint64_t, std::size_t> followers_;
};

}  // namespace proxcheck::judge
