#include "queries/run_limits.hpp"

#include <gmock/gmock.h>

#include "src/schemes/registry.hpp"

namespace proxcheck::fast_tests {
namespace {

/// The step at which a run is stopped, or 0.
std::uint64_t stopped_at(std::uint64_t steps, std::size_t first_length, std::size_t growth) {
  FractionGrowth watch(steps);
  for (std::uint64_t k = 1; k <= steps; ++k) {
    try {
      watch.observe(k, {"1", std::string(first_length + (k - 1) * growth, '7')});
    } catch (const WorkLimit&) {
      return k;
    }
  }
  return 0;
}

TEST(RunLimits, FractionsThatWouldOutgrowATraceStopEarly) {
  EXPECT_EQ(stopped_at(1'000'000, 10, 100), 21);
  EXPECT_EQ(stopped_at(990, 10, 100), 0);
  EXPECT_EQ(stopped_at(5'000, 9'000, 0), 0);
}

TEST(RunLimits, ATableMustFitInItsScalar) {
  const Problem problem =
      uniform_sum(std::vector<Operator<Rational>>(100, {.dimension = 1'000'000, .shift = 1}));
  EXPECT_NO_THROW(require_room_for_table(problem, PointSaga::kShape, "double"));
  EXPECT_THROW(require_room_for_table(problem, PointSaga::kShape, "mp50"), WorkLimit);
  EXPECT_NO_THROW(require_room_for_table(problem, LSvrp::kShape, "mp50"));
}

}  // namespace
}  // namespace proxcheck::fast_tests
