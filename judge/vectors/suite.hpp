#pragma once

#include <string>
#include <vector>

#include "judge/vectors/reference_vector.hpp"

namespace proxcheck {

struct SuiteRequest {
  /// If any are given, only the cases whose id starts with one. Each must match some case. With
  /// none, those of the paper's methods.
  std::vector<std::string> prefixes{};
  bool with_flags = true;
  /// Without this, cases with listed terms come only by a prefix.
  bool with_listed_terms = false;
  /// If it states a method, only the cases of that. A user's own gets cases made for it.
  RunSettings method{};
};

/// The reference vectors. Each depends on its id alone, and is the same on every run.
std::vector<ReferenceVector> reference_suite(const SuiteRequest& request = {});

}  // namespace proxcheck
