#include "judge/draws/betting.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace proxcheck::judge {
namespace {

constexpr double kMostWealth = 1e250;

}  // namespace

void EventBet::observe(bool happened, double probability) {
  if (probability <= 0 || probability >= 1) {
    if (happened != (probability >= 1)) peak_ = kMostWealth;
    return;
  }
  // The stakes 1/2, 1/4, 1/12, 1/24, ... add up to 1.
  const double stake = (rounds_ == 0 ? 0.5 : 0.5 / (rounds_ * (rounds_ + 1))) / kOdds.size();
  ++rounds_;
  double total = 0;
  for (std::size_t g = 0; g < kOdds.size(); ++g) {
    const double payoff = (happened ? kOdds[g] : 1) / (1 - probability + probability * kOdds[g]);
    wealth_[g] = std::min((wealth_[g] + stake) * payoff, kMostWealth);
    total += wealth_[g];
  }
  peak_ = std::max(peak_, total);
}

double EventBet::log10_evidence() const { return std::log10(peak_); }

FrequencyBet::FrequencyBet(std::size_t contexts, std::size_t outcomes)
    : outcomes_(outcomes), counts_(contexts * outcomes), totals_(contexts) {}

void FrequencyBet::observe(std::size_t context, std::size_t outcome, double probability) {
  const auto seen = static_cast<double>(counts_[context * outcomes_ + outcome]++);
  const auto total = static_cast<double>(totals_[context]++);
  if (probability <= 0) {
    log_peak_ = std::log(kMostWealth);
    return;
  }
  for (std::size_t g = 0; g < kPriorWeights.size(); ++g) {
    const double prior = kPriorWeights[g] * static_cast<double>(outcomes_);
    log_wealth_[g] += std::log((seen / probability + prior) / (total + prior));
    log_peak_ = std::max(log_peak_, log_wealth_[g] - std::log(kPriorWeights.size()));
  }
}

double FrequencyBet::log10_evidence() const {
  return std::min(log_peak_, std::log(kMostWealth)) / std::numbers::ln10;
}

}  // namespace proxcheck::judge
