#include "judge/draws/draw_tests.hpp"

#include <algorithm>
#include <cmath>

#include "src/multiprecision/rounding.hpp"
#include "src/schemes/binding.hpp"

namespace proxcheck::judge {
namespace {

std::vector<double> probabilities_of(const Scheme& scheme, const Problem& problem) {
  if (scheme.sampling == Sampling::none) return {1};
  std::vector<double> probabilities;
  for (const Rational& p : index_probabilities(scheme, problem))
    probabilities.push_back(round_to<double>(p));
  return probabilities;
}

bool any_rejects(const std::vector<SamplingTest>& tests) {
  return std::ranges::any_of(tests, &SamplingTest::rejected);
}

}  // namespace

DrawTests::DrawTests(const CheckRequest& request, const MethodShape& shape)
    : accepted_(request.accepted),
      scheme_(scheme_of(request.instance)),
      probabilities_(probabilities_of(*scheme_, *request.instance.problem)),
      indices_(probabilities_),
      chances_(*scheme_, request.instance),
      known_coins_(shape.coins()) {
  if (shape.draws_batch()) batches_.emplace(probabilities_.size());
  has_uncertain_coin_ =
      std::ranges::any_of(CoinChances(chances_).next(), [](double p) { return p > 0 && p < 1; });
  for (std::size_t c = 0; c < known_coins_; ++c) {
    coins_.emplace_back(c, probabilities_.size(), !request.instance.run.scheme);
  }
}

void DrawTests::observe(const KnownDraw& draw) {
  std::optional<std::size_t> index = scheme_->sampling == Sampling::none ? 0 : draw.index;
  if (batches_ && !indices_ended_ && !draw.batch.empty()) {
    const bool is_in_range = std::ranges::max(draw.batch) < probabilities_.size();
    index = is_in_range ? std::optional(batches_->observe(draw.batch)) : std::nullopt;
  }
  if (index >= probabilities_.size()) index.reset();
  indices_ended_ = indices_ended_ || (!index && !draw.any_index_fits);
  if (!indices_ended_ && index) observe_index(*index);
  if (known_coins_ > 0) observe_coins(draw, indices_ended_ ? std::nullopt : index);
}

void DrawTests::observe_index(std::size_t index) {
  indices_.observe(index);
  if (after_first_pass_) after_first_pass_->observe(index);
  if (indices_.count() == probabilities_.size() && indices_.is_without_replacement()) {
    after_first_pass_.emplace(probabilities_);
  }
}

void DrawTests::observe_coins(const KnownDraw& draw, std::optional<std::size_t> index) {
  const std::vector<double>& chances = chances_.next();
  std::size_t earlier = 0;
  known_coins_ = std::min(known_coins_, 1 + draw.more_coins.size());
  for (std::size_t c = 0; c < known_coins_; ++c) {
    const std::optional<bool> coin = c == 0 ? draw.coin : draw.more_coins[c - 1];
    if (!coin) {
      known_coins_ = c;
      return;
    }
    coins_[c].observe(*coin, chances[c], index, earlier);
    earlier |= std::size_t{*coin} << c;
  }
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

void DrawTests::judge_batches(SamplingFindings& findings) const {
  if (!batches_) return;
  for (SamplingTest& test : batches_->results()) {
    if (test.rejected && findings.faults.empty()) {
      findings.faults.push_back(
          {"dependent-draws",
           "The batches are not uniform and independent: " + test.finding + "."});
    }
    findings.result.tests.push_back(std::move(test));
  }
}

void DrawTests::judge_coins(SamplingFindings& findings) const {
  for (const CoinTests& coin : coins_) {
    const bool is_periodic = coin.is_periodic() && &coin == &coins_.front();
    if (is_periodic && accepted_.contains(Convention::periodic_snapshot)) continue;
    const std::vector<SamplingTest> tests = coin.results();
    findings.result.tests.insert(findings.result.tests.end(), tests.begin(), tests.end());
    findings.result.coins += coin.count();
    if (!any_rejects(tests)) continue;
    if (is_periodic && coin.fallen() > 2) {
      findings.conventions.push_back(Convention::periodic_snapshot);
    } else {
      findings.faults.push_back(coin.diagnosis());
    }
  }
}

/// Whether the draws hold twice the information that the plainest fault needs to show.
bool DrawTests::could_reject() const {
  double index_entropy = 0;
  for (const double p : probabilities_) index_entropy += surprisal(p);
  double most = index_entropy * static_cast<double>(indices_.count());
  for (const CoinTests& coin : coins_) most = std::max(most, coin.entropy());
  const bool is_certain = index_entropy == 0 && !has_uncertain_coin_ && most == 0;
  return (is_certain && indices_.count() > 0) || most >= 2 * std::log(kRejectingWealth);
}

SamplingFindings DrawTests::findings() const {
  SamplingFindings findings{
      {.false_alarm_rate = kFalseAlarmRate, .log10_threshold = std::log10(kRejectingWealth)}};
  if (scheme_->sampling != Sampling::none) judge_indices(findings);
  judge_batches(findings);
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
