#include <gmock/gmock.h>

#include "src/multiprecision/run.hpp"
#include "tests/fast/support.hpp"

// The linker sends the program's own calls of malloc and operator new here (see CMakeLists.txt).
namespace {
thread_local std::size_t allocation_count = 0;
}

// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" {
void* __real_malloc(std::size_t size);
void* __real__Znwm(std::size_t size);

void* __wrap_malloc(std::size_t size) {
  ++allocation_count;
  return __real_malloc(size);
}

void* __wrap__Znwm(std::size_t size) {
  ++allocation_count;
  return __real__Znwm(size);
}
}
// NOLINTEND(bugprone-reserved-identifier)

namespace proxcheck::fast_tests {
namespace {

/// Counted on a second round of the same draws, once every resolvent is factored.
std::size_t allocations_in_steps(const Problem& problem, const char* scalar, const char* method) {
  const std::vector<Draw<>> draws = some_draws(problem, 50);
  const auto run = start_run(scalar, {problem, method, fraction(1, 3), {point(1, 2)}});
  for (const Draw<>& draw : draws) run->step(draw);
  // GMP and MPFR are shared libraries, which the linker does not redirect.
  mp_set_memory_functions(__wrap_malloc, nullptr, nullptr);
  const std::size_t before = allocation_count;
  for (const Draw<>& draw : draws) run->step(draw);
  const std::size_t after = allocation_count;
  mp_set_memory_functions(nullptr, nullptr, nullptr);
  return after - before;
}

TEST(Allocation, AffineStepsInFloatingPointAllocateNothing) {
  Problem problem = turning_problem();
  problem.operators[2] = {.dimension = 2, .shift = 1, .loss = {{LossKind::squared, {{1, 3}}, 2}}};
  for (const char* scalar : {"double", "float128", "mp50", "mp100"}) {
    for (const char* method : {"sppm", "sppm-oc", "l-svrp", "point-saga"}) {
      EXPECT_EQ(allocations_in_steps(problem, scalar, method), 0) << scalar << ' ' << method;
    }
  }
}

TEST(Allocation, TheCountSeesFractionsEigenAndTheStandardLibrary) {
  EXPECT_GT(allocations_in_steps(turning_problem(), "rational", "sppm"), 50);
  const Problem problem = turning_problem();
  const auto run = start_run("double", {problem, "sppm", 1, {point(1, 2)}});
  const std::size_t before = allocation_count;
  const ExactVector x = run->x();
  const std::size_t between = allocation_count;
  const std::vector<std::string> text = run->x_text();
  const std::size_t after = allocation_count;
  EXPECT_GT(between, before);
  EXPECT_GT(after, between);
}

}  // namespace
}  // namespace proxcheck::fast_tests
