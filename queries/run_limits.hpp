#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "src/multiprecision/instance.hpp"

namespace proxcheck {

/// Throws WorkLimit if a method's table of n·d numbers would take more than 4 GiB in this scalar.
/// Any name but those of `--scalar` stands for enclosures.
void require_room_for_table(const Problem& problem, const MethodShape& shape,
                            std::string_view scalar);

/// Watches the fractions of an exact run, which mostly grow by the same length at every step. It
/// stops the run as soon as they are on course to be longer than a trace may hold.
class FractionGrowth {
 public:
  explicit FractionGrowth(std::uint64_t steps) : steps_(steps) {}

  /// Throws WorkLimit.
  void observe(std::uint64_t k, const std::vector<std::string>& x);

 private:
  std::uint64_t steps_;
  std::size_t base_ = 0;  ///< the length after the first step, which may be that of the data
};

}  // namespace proxcheck
