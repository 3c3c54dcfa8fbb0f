#pragma once

#include <cstdint>

#include "io/limits.hpp"
#include "src/multiprecision/rational.hpp"

namespace proxcheck::io {

/// Counts what a reader stores, so as to refuse a file before memory runs out: GMP would abort.
/// Going past a limit is an InputError that gives the cause; the caller adds the place.
class MemoryBudget {
 public:
  MemoryBudget();

  void spend(std::uint64_t bytes);
  void spend_on(const Rational& number);

 private:
  std::uint64_t limit_ = kMostProblemMemory;
  std::uint64_t spent_ = 0;
  std::uint64_t spent_on_long_numbers_ = 0;
};

}  // namespace proxcheck::io
