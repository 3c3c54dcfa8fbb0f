#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

// Tests by betting. Each bet is fair if the draws are independent with the stated distribution, so
// by Ville's inequality a wealth that starts at 1 ever reaches W with probability at most 1/W. That
// holds at any length, and wherever the sequence is cut off. The evidence is the greatest wealth.
namespace proxcheck::judge {

/// Bets that an event is more or less likely than it should be. The event may be chosen afresh for
/// each draw, from the earlier ones. Half of the stake is held back for faults that begin late.
class EventBet {
 public:
  void observe(bool happened, double probability);
  [[nodiscard]] double log10_evidence() const;

 private:
  /// The factors by which each gambler thinks the odds are off.
  static constexpr std::array kOdds{1e-9, 0.06, 0.25, 0.5, 0.8, 0.94, 1.06, 1.25, 2., 4., 16., 1e9};

  std::array<double, kOdds.size()> wealth_{};
  double rounds_ = 0;
  double peak_ = 1;
};

/// Bets on frequencies as they are learnt, apart for each context: a mixture of Dirichlet priors.
class FrequencyBet {
 public:
  FrequencyBet(std::size_t contexts, std::size_t outcomes);

  void observe(std::size_t context, std::size_t outcome, double probability);
  [[nodiscard]] double log10_evidence() const;

 private:
  /// The draws that each prior is worth, for each outcome.
  static constexpr std::array kPriorWeights{0.5, 8., 128., 2048.};

  std::size_t outcomes_;
  std::vector<std::uint64_t> counts_;
  std::vector<std::uint64_t> totals_;
  std::array<double, kPriorWeights.size()> log_wealth_{};
  double log_peak_ = 0;
};

}  // namespace proxcheck::judge
