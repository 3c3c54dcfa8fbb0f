#pragma once

#include <string>

#include "queries/proof_cases.hpp"

namespace proxcheck {

/// A Coq file in the vocabulary of properties/proofs/Tie.v.
std::string coq_text(const ProofCases& cases);

}  // namespace proxcheck
