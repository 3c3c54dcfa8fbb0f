#pragma once

#include <vector>

#include "properties/claim.hpp"

namespace proxcheck {

/// Methods with their theorems, and the claims about them.
struct Catalogue {
  Subject subject;
  std::vector<Claim> claims;

  /// Adds a bound with the claims that follow from its data alone. It is an InputError if its
  /// method already has one of that id.
  void add(Bound guarantee);
};

const Catalogue& shipped_catalogue();

}  // namespace proxcheck
