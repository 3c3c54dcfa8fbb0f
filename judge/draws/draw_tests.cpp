#include "judge/draws/draw_tests.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "src/multiprecision/rounding.hpp"

namespace proxcheck::judge {
namespace {

std::vector<double> probabilities_of(const Problem& problem) {
  std::vector<double> probabilities;
  for (const Rational& p : problem.probabilities) probabilities.push_back(round_to<double>(p));
  return probabilities;
}

bool any_rejects(const std::vector<SamplingTest>& tests) {
  return std::ranges::any_of(tests, &SamplingTest::rejected);
}

double surprisal(double p) { return p > 0 ? -p * std::log(p) : 0; }

}  // namespace

DrawTests::DrawTests(const CheckRequest& request, const MethodShape& shape)
    : accepted_(request.accepted),
      probabilities_(probabilities_of(*request.instance.problem)),
      p_(round_to<double>(coin_probability(request.instance))),
      coins_ended_(!shape.flips_coin()),
      has_coin_(shape.flips_coin()),
      indices_(probabilities_),
      last_coin_(probabilities_.size()) {}

void DrawTests::observe(std::optional<std::size_t> index, std::optional<bool> coin) {
  if (index >= probabilities_.size()) index.reset();
  indices_ended_ = indices_ended_ || !index;
  coins_ended_ = coins_ended_ || !coin;
  if (!indices_ended_) observe_index(*index);
  if (!coins_ended_) observe_coin(*coin, indices_ended_ ? std::nullopt : index);
}

void DrawTests::observe_index(std::size_t index) {
  indices_.observe(index);
  if (after_first_pass_) after_first_pass_->observe(index);
  if (indices_.count() == probabilities_.size() && indices_.is_without_replacement()) {
    after_first_pass_.emplace(probabilities_);
  }
}

void DrawTests::observe_coin(bool coin, std::optional<std::size_t> index) {
  const auto bet_on = [&](EventBet& bet, bool foretold) {
    bet.observe(coin == foretold, foretold ? p_ : 1 - p_);
  };
  ++coins_;
  ++since_fall_;
  rate_.observe(coin, p_);
  if (fallen_ > 0) bet_on(timing_, since_fall_ == period_);
  if (index && last_coin_[*index]) bet_on(pairing_, *last_coin_[*index]);
  if (index) last_coin_[*index] = coin;
  if (fallen_ > 1 && coin != (since_fall_ == period_)) periodic_ = false;
  if (!coin) return;
  period_ = std::exchange(since_fall_, 0);
  if (fallen_++ == 0) first_fall_ = period_;
  periodic_ = periodic_ && first_fall_ <= period_ + 1;
}

void DrawTests::judge_indices(SamplingFindings& findings) const {
  const bool has_first_pass = indices_.is_without_replacement() || after_first_pass_;
  const bool skips = has_first_pass && accepted_.contains(Convention::cyclic_first_pass);
  if (skips && !after_first_pass_) return;
  const IndexTests& tested = skips ? *after_first_pass_ : indices_;
  findings.result.tests = tested.results();
  findings.result.indices = tested.count();
  if (!any_rejects(findings.result.tests)) return;
  if (!skips && after_first_pass_ && !indices_.is_without_replacement() &&
      !any_rejects(after_first_pass_->results())) {
    findings.conventions.push_back(Convention::cyclic_first_pass);
  } else {
    findings.faults.push_back(tested.diagnosis());
  }
}

void DrawTests::judge_coins(SamplingFindings& findings) const {
  const bool is_periodic = periodic_ && fallen_ > 0;
  if (!has_coin_ || (is_periodic && accepted_.contains(Convention::periodic_snapshot))) return;
  const std::string rate = fmt::format(
      "the snapshot moved in {} of {} steps, where about {:.0f} are expected with p = {:.6g}",
      fallen_, coins_, p_ * static_cast<double>(coins_), p_);
  const std::vector<SamplingTest> tests{
      test_result("coin-rate", rate_.log10_evidence(), rate),
      test_result("coin-timing", timing_.log10_evidence(),
                  "each wait for the snapshot foretells the next"),
      test_result("coin-pairing", pairing_.log10_evidence(), "the index foretells the coin")};
  findings.result.tests.insert(findings.result.tests.end(), tests.begin(), tests.end());
  findings.result.coins = coins_;
  if (!any_rejects(tests)) return;
  const auto strongest = std::ranges::max_element(tests, {}, &SamplingTest::log10_evidence);
  if (is_periodic && fallen_ > 2) {
    findings.conventions.push_back(Convention::periodic_snapshot);
  } else if (tests.front().rejected &&
             2 * tests.front().log10_evidence >= strongest->log10_evidence) {
    findings.faults.push_back({"wrong-coin-probability", "The coin is biased: " + rate + "."});
  } else {
    findings.faults.push_back(
        {"dependent-draws", "The coins are not independent: " + strongest->finding + "."});
  }
}

/// Whether the draws hold twice the information that the plainest fault needs to show.
bool DrawTests::could_reject() const {
  double index_entropy = 0;
  for (const double p : probabilities_) index_entropy += surprisal(p);
  const double coin_entropy = has_coin_ ? surprisal(p_) + surprisal(1 - p_) : 0;
  if (index_entropy + coin_entropy == 0) return indices_.count() > 0;
  return std::max(index_entropy * static_cast<double>(indices_.count()),
                  coin_entropy * static_cast<double>(coins_)) >= 2 * std::log(kRejectingWealth);
}

SamplingFindings DrawTests::findings() const {
  SamplingFindings findings{
      {.false_alarm_rate = kFalseAlarmRate, .log10_threshold = std::log10(kRejectingWealth)}};
  judge_indices(findings);
  judge_coins(findings);
  SamplingResult& result = findings.result;
  if (any_rejects(result.tests)) {
    result.verdict = Verdict::violated;
  } else if (could_reject()) {
    result.verdict = Verdict::holds;
  } else {
    result.reason = "too few draws are known for a test";
  }
  return findings;
}

}  // namespace proxcheck::judge
