#pragma once

#include <optional>
#include <vector>

#include "judge/draws/batch_tests.hpp"
#include "judge/draws/coin_tests.hpp"
#include "judge/draws/index_tests.hpp"
#include "judge/draws/known_draw.hpp"
#include "src/schemes/draws.hpp"

namespace proxcheck::judge {

struct SamplingFindings {
  SamplingResult result{};
  std::vector<Diagnosis> faults{};
  std::vector<Convention> conventions{};  ///< they explain a rejection
};

/// Tests a run's draws. Each sequence ends before its first unknown member, since
/// leaving out just the unknown ones would bias the rest.
class DrawTests {
 public:
  DrawTests(const CheckRequest& request, const MethodShape& shape);
  DrawTests(const DrawTests&) = delete;
  DrawTests& operator=(const DrawTests&) = delete;
  ~DrawTests() = default;

  void observe(const KnownDraw& draw);
  void observe(std::optional<std::size_t> index, std::optional<bool> coin) {
    observe({index, coin});
  }

  [[nodiscard]] SamplingFindings findings() const;

 private:
  void observe_index(std::size_t index);
  void observe_coins(const KnownDraw& draw, std::optional<std::size_t> index);
  void judge_indices(SamplingFindings& findings) const;
  void judge_batches(SamplingFindings& findings) const;
  void judge_coins(SamplingFindings& findings) const;
  [[nodiscard]] bool could_reject() const;

  const std::set<Convention>& accepted_;
  std::shared_ptr<const Scheme> scheme_;
  std::vector<double> probabilities_;
  bool indices_ended_ = false;
  IndexTests indices_;
  std::optional<IndexTests> after_first_pass_;  ///< if that pass had each index once
  std::optional<BatchTests> batches_;

  CoinChances chances_;
  std::vector<CoinTests> coins_;
  std::size_t known_coins_;  ///< so many of the first ones have been known in every step
  bool has_uncertain_coin_ = false;
};

}  // namespace proxcheck::judge
