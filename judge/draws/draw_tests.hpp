#pragma once

#include <optional>
#include <vector>

#include "judge/draws/index_tests.hpp"

namespace proxcheck::judge {

struct SamplingFindings {
  SamplingResult result{};
  std::vector<Diagnosis> faults{};
  std::vector<Convention> conventions{};  ///< they explain a rejection
};

/// Tests a run's draws. Each of the two sequences ends before its first unknown member, since
/// leaving out just the unknown ones would bias the rest.
class DrawTests {
 public:
  DrawTests(const CheckRequest& request, const MethodShape& shape);
  DrawTests(const DrawTests&) = delete;
  DrawTests& operator=(const DrawTests&) = delete;
  ~DrawTests() = default;

  void observe(std::optional<std::size_t> index, std::optional<bool> coin);

  [[nodiscard]] SamplingFindings findings() const;

 private:
  void observe_index(std::size_t index);
  void observe_coin(bool coin, std::optional<std::size_t> index);
  void judge_indices(SamplingFindings& findings) const;
  void judge_coins(SamplingFindings& findings) const;
  [[nodiscard]] bool could_reject() const;

  const std::set<Convention>& accepted_;
  std::vector<double> probabilities_;
  double p_;
  bool indices_ended_ = false;
  bool coins_ended_;
  bool has_coin_;

  IndexTests indices_;
  std::optional<IndexTests> after_first_pass_;  ///< if that pass had each index once

  std::uint64_t coins_ = 0;
  std::uint64_t fallen_ = 0;
  std::uint64_t since_fall_ = 0;
  std::uint64_t period_ = 0;  ///< between the last two falls
  std::uint64_t first_fall_ = 0;
  bool periodic_ = true;
  std::vector<std::optional<bool>> last_coin_;  ///< that came with each index
  EventBet rate_;
  EventBet timing_;
  EventBet pairing_;
};

}  // namespace proxcheck::judge
