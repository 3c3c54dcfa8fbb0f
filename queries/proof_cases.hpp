#pragma once

#include <string>
#include <vector>

#include "properties/catalogue.hpp"

namespace proxcheck {

/// Rational inputs with this program's own outputs, for Coq to check against the definitions that
/// its theorems are about (properties/proofs/Tie.v).
struct ProofCases {
  struct Formulas {
    Parameters parameters;
    Rational sigma2;
    Rational distance2;
    std::uint64_t k;
    std::vector<Rational> outputs;
    std::vector<Rational> roots{};  ///< the two better factors, and Point-SAGA's better step
  };

  struct Path {
    Instance instance;
    std::vector<Draw<>> draws;
    std::vector<ExactVector> iterates;  ///< from x¹
  };

  std::vector<Formulas> formulas;
  std::vector<Path> paths;
};

ProofCases make_proof_cases(const Subject& subject, std::uint64_t seed);

}  // namespace proxcheck
