#include "io/problem/memory_budget.hpp"

#include <algorithm>
#include <string>

#include <sys/resource.h>

#include "io/limits.hpp"
#include "src/operators/loss.hpp"

namespace proxcheck::io {

MemoryBudget::MemoryBudget() {
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit cap{};
    if (getrlimit(resource, &cap) == 0) limit_ = std::min<std::uint64_t>(limit_, cap.rlim_cur / 2);
  }
}

void MemoryBudget::spend(std::uint64_t bytes) {
  spent_ += bytes;
  if (spent_ <= limit_) return;
  throw InputError("the problem takes more memory than the limit of " +
                   std::to_string(limit_ / kMebibyte) + " MiB" +
                   (limit_ < kMostProblemMemory ? ", half of what this process may use" : ""));
}

void MemoryBudget::spend_on(const Rational& number) {
  // The numerator and the denominator each take a block of the heap.
  constexpr std::uint64_t kSmallestBlock = 32;
  const std::size_t bits = bit_size(number);
  if (bits > kLongNumberBits) spent_on_long_numbers_ += bits / 8;
  if (spent_on_long_numbers_ > kMostLongNumberMemory) {
    throw InputError(
        "numbers with very many digits or huge exponents take more than the limit of " +
        std::to_string(kMostLongNumberMemory / kMebibyte) + " MiB");
  }
  spend(sizeof(Feature<Rational>) + 2 * kSmallestBlock + bits / 8);
}

}  // namespace proxcheck::io
