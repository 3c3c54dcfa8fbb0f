#pragma once

#include <optional>
#include <string>
#include <vector>

#include "judge/draws/betting.hpp"
#include "judge/result.hpp"

namespace proxcheck::judge {

/// Tests that one coin is independent of the other draws, and falls as often as it should.
class CoinTests {
 public:
  /// `number` counts the method's coins from 0.
  CoinTests(std::size_t number, std::size_t operators, bool moves_snapshot);

  /// `earlier` has a bit for each coin before this one in its step.
  void observe(bool coin, double chance, std::optional<std::size_t> index, std::size_t earlier);

  [[nodiscard]] std::uint64_t count() const { return count_; }
  /// In nats, of the coins so far.
  [[nodiscard]] double entropy() const { return entropy_; }
  /// Whether it has fallen, and at a fixed interval.
  [[nodiscard]] bool is_periodic() const { return periodic_ && fallen_ > 0; }
  [[nodiscard]] std::uint64_t fallen() const { return fallen_; }

  /// The test of its rate comes first.
  [[nodiscard]] std::vector<SamplingTest> results() const;

  /// Names the fault, for a coin that was rejected.
  [[nodiscard]] Diagnosis diagnosis() const;

 private:
  [[nodiscard]] std::string rate_finding() const;

  std::size_t number_;
  bool moves_snapshot_;
  std::uint64_t count_ = 0;
  std::uint64_t fallen_ = 0;
  double expected_ = 0;
  double entropy_ = 0;
  std::uint64_t since_fall_ = 0;
  std::uint64_t period_ = 0;  ///< between the last two falls
  std::uint64_t first_fall_ = 0;
  bool periodic_ = true;
  std::vector<std::optional<bool>> with_index_;  ///< how it last came with each
  std::vector<std::optional<bool>> with_earlier_;
  EventBet rate_;
  EventBet timing_;
  EventBet pairing_;
  EventBet coupling_;
};

/// −p·log p.
double surprisal(double p);

}  // namespace proxcheck::judge
