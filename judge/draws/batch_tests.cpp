#include "judge/draws/batch_tests.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "judge/draws/index_tests.hpp"

namespace proxcheck::judge {

BatchTests::BatchTests(std::size_t operators) : n_(operators), gaps_(1, operators - 1) {}

std::size_t BatchTests::observe(std::vector<std::size_t> batch) {
  const std::size_t size = batch.size();
  const std::size_t first = random_.below(size);
  const std::size_t member = batch[first];
  if (size > 1) {
    const std::size_t other = batch[(first + 1 + random_.below(size - 1)) % size];
    if (other != member)
      gaps_.observe(0, (other + n_ - member) % n_ - 1, 1 / static_cast<double>(n_ - 1));
  }
  if (!previous_.empty() && 2 * size <= n_) {
    double apart = 1;
    for (std::size_t j = 0; j < size; ++j) {
      apart *= static_cast<double>(n_ - size - j) / static_cast<double>(n_ - j);
    }
    const bool overlaps = std::ranges::any_of(
        batch, [this](std::size_t i) { return std::ranges::binary_search(previous_, i); });
    // So near to 1 the chance has lost its digits, and the bet would not be fair.
    if (apart > 1e-9) overlaps_.observe(overlaps, 1 - apart);
    overlapping_ += overlaps ? 1 : 0;
  }
  ++count_;
  std::ranges::sort(batch);
  previous_ = std::move(batch);
  return member;
}

std::vector<SamplingTest> BatchTests::results() const {
  return {test_result("batch-gaps", gaps_.log10_evidence() - kFurtherTestsHandicap,
                      "the members of a batch keep their distance, as in slices of the data"),
          test_result("batch-overlaps", overlaps_.log10_evidence() - kFurtherTestsHandicap,
                      fmt::format("{} of {} batches share an index with the one before",
                                  overlapping_, count_))};
}

}  // namespace proxcheck::judge
