#include "queries/run_limits.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "src/multiprecision/number_text.hpp"

namespace proxcheck {
namespace {

/// With the blocks that a fraction or an enclosure takes on the heap.
double bytes_of_number(std::string_view scalar) {
  if (scalar == "float") return 4;
  if (scalar == "double") return 8;
  if (scalar == "float128") return 16;
  if (scalar == "mp50") return 64;
  return 96;
}

}  // namespace

void require_room_for_table(const Problem& problem, const MethodShape& shape,
                            std::string_view scalar) {
  constexpr double kGibibyte = 1 << 30;
  constexpr double kMostGibibytes = 4;
  const double gibibytes = static_cast<double>(shape.points(problem.size())) *
                           static_cast<double>(problem.dimension()) * bytes_of_number(scalar) /
                           kGibibyte;
  if (gibibytes <= kMostGibibytes) return;
  throw WorkLimit(fmt::format(
      "the table of {}, {} rows of {} numbers, would take {:.1f} GiB, and the limit is {} GiB; use "
      "a shorter scalar or another method",
      shape.name, problem.size(), problem.dimension(), gibibytes, kMostGibibytes));
}

void FractionGrowth::observe(std::uint64_t k, const std::vector<std::string>& x) {
  // Shorter fractions say little: a run that reaches a kink stops growing.
  constexpr std::size_t kTellingGrowth = 2'000;
  const std::size_t length = std::ranges::max_element(x, {}, &std::string::size)->size();
  if (k == 1) base_ = length;
  if (length < base_ + kTellingGrowth) return;
  const std::uint64_t reachable = kMostDigits * (k - 1) / (length - base_);
  if (steps_ <= std::max(reachable, k)) return;
  throw WorkLimit(fmt::format(
      "the fractions have {} digits at step {}, and would pass the limit of {} near step {}; use "
      "--digits or --scalar mp100, or fewer steps",
      length, k, kMostDigits, std::max(reachable, k + 1)));
}

}  // namespace proxcheck
