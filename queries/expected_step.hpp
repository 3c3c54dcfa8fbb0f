#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "oracle/arithmetic/enclosure.hpp"

namespace proxcheck {

struct ExpectedColumn;

/// A number that shrinks at each step takes about k bits as a fraction. So late in a long run, one
/// outside [1e-100, 1e100] has its digits only in the scaled field. Its plain field is then
/// [0, 1e-100] if it is small, and empty if it is large.
struct ExpectedStep {
  std::optional<Enclosure> distance2{};
  std::optional<Enclosure> lyapunov{};
  std::optional<Enclosure> bound{};
  Verdict verdict = Verdict::undecided;

  std::optional<ScaledEnclosure> scaled_distance2{};
  std::optional<ScaledEnclosure> scaled_lyapunov{};
  std::optional<ScaledEnclosure> scaled_bound{};

  [[nodiscard]] bool has(const ExpectedColumn& column) const;

  /// Says only that the value lies between 0 and the bound.
  void set_below_bound(const ExpectedColumn& column);
};

/// The two fields of one quantity.
struct ExpectedColumn {
  std::optional<Enclosure> ExpectedStep::*plain;
  std::optional<ScaledEnclosure> ExpectedStep::*scaled;
};

constexpr ExpectedColumn kDistance2{&ExpectedStep::distance2, &ExpectedStep::scaled_distance2};
constexpr ExpectedColumn kLyapunov{&ExpectedStep::lyapunov, &ExpectedStep::scaled_lyapunov};
constexpr ExpectedColumn kBound{&ExpectedStep::bound, &ExpectedStep::scaled_bound};

/// Writes into steps, in memory that grows only in proportion to their number.
class ExpectedStepLog {
 public:
  explicit ExpectedStepLog(std::vector<ExpectedStep>& steps) : steps_(&steps) {}

  /// Adds what one more enclosure says of a value that is not negative.
  void tighten(std::uint64_t k, const ExpectedColumn& column, const Real& value);

 private:
  std::vector<ExpectedStep>* steps_;
  std::size_t bits_ = 0;
  /// From this step on, only as many digits are kept as any result shows.
  std::uint64_t first_short_ = std::numeric_limits<std::uint64_t>::max();
};

}  // namespace proxcheck
