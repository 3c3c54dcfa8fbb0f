#pragma once

#include <vector>

#include "judge/draws/betting.hpp"
#include "judge/result.hpp"
#include "src/methods/sampler.hpp"

namespace proxcheck::judge {

/// Tests that batches are independent, and that all sets of their size are alike. That each index
/// comes as often as it should is for IndexTests.
class BatchTests {
 public:
  explicit BatchTests(std::size_t operators);

  /// Returns a member, picked blindly. Of a uniform batch that is a uniform index.
  std::size_t observe(std::vector<std::size_t> batch);

  [[nodiscard]] std::vector<SamplingTest> results() const;

 private:
  std::size_t n_;
  RandomStream random_{0};
  std::vector<std::size_t> previous_;
  FrequencyBet gaps_;
  EventBet overlaps_;
  std::uint64_t count_ = 0;
  std::uint64_t overlapping_ = 0;
};

}  // namespace proxcheck::judge
