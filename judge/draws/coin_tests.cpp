#include "judge/draws/coin_tests.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "judge/draws/index_tests.hpp"

namespace proxcheck::judge {

double surprisal(double p) { return p > 0 ? -p * std::log(p) : 0; }

CoinTests::CoinTests(std::size_t number, std::size_t operators, bool moves_snapshot)
    : number_(number),
      moves_snapshot_(moves_snapshot),
      with_index_(operators),
      with_earlier_(std::size_t{1} << number) {}

void CoinTests::observe(bool coin, double chance, std::optional<std::size_t> index,
                        std::size_t earlier) {
  const auto bet_on = [&](EventBet& bet, std::optional<bool> foretold) {
    if (foretold) bet.observe(coin == *foretold, *foretold ? chance : 1 - chance);
  };
  ++count_;
  ++since_fall_;
  expected_ += chance;
  entropy_ += surprisal(chance) + surprisal(1 - chance);
  rate_.observe(coin, chance);
  if (fallen_ > 0) bet_on(timing_, since_fall_ == period_);
  if (index) bet_on(pairing_, std::exchange(with_index_[*index], coin));
  if (number_ > 0) bet_on(coupling_, std::exchange(with_earlier_[earlier], coin));
  if (fallen_ > 1 && coin != (since_fall_ == period_)) periodic_ = false;
  if (!coin) return;
  period_ = std::exchange(since_fall_, 0);
  if (fallen_++ == 0) first_fall_ = period_;
  periodic_ = periodic_ && first_fall_ <= period_ + 1;
}

std::string CoinTests::rate_finding() const {
  return fmt::format(
      "{} in {} of {} steps, where about {:.0f} are expected with p = {:.6g}",
      moves_snapshot_ ? "the snapshot moved" : fmt::format("coin {} fell", number_ + 1), fallen_,
      count_, expected_, expected_ / static_cast<double>(std::max<std::uint64_t>(count_, 1)));
}

std::vector<SamplingTest> CoinTests::results() const {
  const std::string id = number_ == 0 ? "coin" : fmt::format("coin{}", number_ + 1);
  const double handicap = number_ == 0 ? 0 : kFurtherTestsHandicap;
  std::vector<SamplingTest> tests{
      test_result(id + "-rate", rate_.log10_evidence() - handicap, rate_finding()),
      test_result(id + "-timing", timing_.log10_evidence() - handicap,
                  fmt::format("each wait for the {} foretells the next",
                              moves_snapshot_ ? "snapshot" : "coin")),
      test_result(id + "-pairing", pairing_.log10_evidence() - handicap,
                  "the index foretells the coin")};
  if (number_ > 0) {
    tests.push_back(test_result(id + "-coupling", coupling_.log10_evidence() - handicap,
                                fmt::format("the coins before it foretell coin {}", number_ + 1)));
  }
  return tests;
}

Diagnosis CoinTests::diagnosis() const {
  const std::vector<SamplingTest> tests = results();
  const auto strongest = std::ranges::max_element(tests, {}, &SamplingTest::log10_evidence);
  if (tests.front().rejected && 2 * tests.front().log10_evidence >= strongest->log10_evidence) {
    return {"wrong-coin-probability", "The coin is biased: " + rate_finding() + "."};
  }
  return {"dependent-draws", "The coins are not independent: " + strongest->finding + "."};
}

}  // namespace proxcheck::judge
