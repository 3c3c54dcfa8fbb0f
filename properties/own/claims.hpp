#pragma once

#include <memory>
#include <optional>

#include "properties/catalogue.hpp"
#include "src/schemes/theorem.hpp"

namespace proxcheck {

struct TheoremOptions {
  RunSettings stated{};  ///< for every generated problem; what it leaves out is swept
  /// How far a claim about step k is followed. By default that is 100,000 steps on a given problem,
  /// and as far as is cheap on a generated one.
  std::optional<std::uint64_t> steps{};
};

/// The claims of a user's theorem, for `verify`.
Catalogue catalogue_of(const Theorem& theorem, const TheoremOptions& options = {});

}  // namespace proxcheck
