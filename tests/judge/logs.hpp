#pragma once

#include <string>
#include <vector>

#include "judge/judge.hpp"

// Runs of the shipped solvers, written out and read back as a user's log would be.
namespace proxcheck::test {

struct LoggedRun {
  std::vector<Draw<>> draws;
  std::vector<std::vector<double>> iterates;  ///< from x⁰
};

struct LogStyle {
  int digits = 17;
  bool with_draws = true;
  bool with_start = true;
  std::size_t stride = 1;  ///< only every so many iterates are logged
};

LoggedRun logged_run(const Instance& instance, std::string_view scalar, std::size_t steps,
                     std::uint64_t seed);
std::string log_text(const LoggedRun& run, const LogStyle& style);
CheckResult judged(const Instance& instance, const std::string& log);

/// PROXCHECK_RUNS if it is set, and otherwise a slice that suits CI.
std::uint64_t campaign_size();

}  // namespace proxcheck::test
