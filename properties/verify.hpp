#pragma once

#include <atomic>
#include <functional>

#include "properties/catalogue.hpp"
#include "properties/verify_result.hpp"

namespace proxcheck {

struct VerifyOptions {
  std::vector<std::string> prefixes{};   ///< empty for all claims
  std::optional<std::uint64_t> cases{};  ///< by default 1,000, or fewer on a given problem
  std::uint64_t seed = 1;
  std::optional<std::size_t> jobs{};
  Shard shard{};
  bool mutants = false;

  std::optional<Instance> problem{};
  std::string problem_name{};

  /// Called from one thread at a time.
  std::function<void(std::uint64_t done, std::uint64_t total)> progress{};
  /// Once it is set, no more cases start and the result is marked incomplete.
  const std::atomic<bool>* stop = nullptr;
};

/// The same on every platform, unlike std::hash.
std::uint64_t hash_of(std::string_view text);

/// Runs the claims. A case depends only on the seed, the claim and its number, so the result does
/// not depend on jobs or shards. A prefix that matches no claim is an InputError.
VerifyResult verify(const Catalogue& catalogue, const VerifyOptions& options);

}  // namespace proxcheck
