#pragma once

#include <vector>

#include "queries/expected_step.hpp"
#include "queries/settings.hpp"

namespace proxcheck {

struct ExpectResult {
  Verdict verdict;
  std::string reason;
  UsedSettings used;
  std::optional<Rational> factor;
  std::vector<ExpectedStep> steps;  ///< from k = 0
};

/// The expected error at each step, beside the theorem's bound or that of the user's own factor.
ExpectResult expect(const Bound& guarantee, const Analysis& analysis, const Instance& instance,
                    std::uint64_t steps, const std::optional<Rational>& own_factor = {});

}  // namespace proxcheck
