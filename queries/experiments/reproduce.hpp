#pragma once

#include <functional>

#include "properties/bound.hpp"
#include "queries/experiments/result.hpp"

namespace proxcheck {

struct ReproduceOptions {
  std::uint64_t seed;
  std::size_t paths;
  /// Called from one thread at a time.
  std::function<void(std::uint64_t done, std::uint64_t total)> progress{};
};

/// Runs the experiments of §7, with the steps that the printed δ gives and with those that the
/// instance's certified constants give.
Reproduction reproduce(const Subject& subject, const ReproduceOptions& options);

}  // namespace proxcheck
