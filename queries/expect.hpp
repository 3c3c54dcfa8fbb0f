#pragma once

#include <functional>
#include <vector>

#include "oracle/expectation/expectation.hpp"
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

/// What `expect` needs of a method and its theorem.
struct ExpectationTask {
  std::uint64_t steps = 0;
  /// It is called again for more precision.
  std::function<void(const MomentObserver&)> follow{};
  bool is_irrational = false;
  bool has_exact_solution = false;
  bool has_lyapunov = true;
  bool lyapunov_bounds_distance = false;

  /// Anything but `holds` means that there is no bound to judge, for this reason.
  Verdict standing = Verdict::holds;
  std::string reason{};
  /// Of V at the start, and k.
  std::function<Real(const Real&, std::uint64_t)> bound{};
  /// Whether a certificate gives the bound at every step.
  std::function<bool()> is_certified{};
};

/// The steps, the verdict and its reason. It may throw Unavailable.
void fill_in(const ExpectationTask& task, ExpectResult& result);

}  // namespace proxcheck
