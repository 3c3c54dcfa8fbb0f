#pragma once

#include <functional>
#include <string>
#include <vector>

#include "properties/bound.hpp"

namespace proxcheck {

/// A deliberately wrong solver, resolvent, constant or formula. The claims see only a Subject.
struct Mutant {
  std::string id;
  std::string description;
  std::string method;  ///< the one whose theorem or solver it alters
  std::function<void(Bound&)> alter;

  void apply(Subject& subject) const;

  /// Can it change a claim about this method, or about every method in turn?
  [[nodiscard]] bool touches(const std::string& claim_method) const {
    return claim_method.empty() || claim_method == method;
  }
};

std::vector<Mutant> shipped_mutants();

}  // namespace proxcheck
