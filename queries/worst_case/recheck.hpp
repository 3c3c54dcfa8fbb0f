#pragma once

#include "oracle/worst_case/check.hpp"
#include "queries/certify.hpp"

namespace proxcheck::worst_case {

/// A certificate's file. One about a single problem also shows two matrices, for its reader.
struct SavedProof {
  Proof proof;
  std::optional<ExactMatrix> lyapunov_matrix{};
  std::optional<ExactMatrix> remainder_matrix{};
};

struct Rechecked {
  Proof proof;
  Checked checked;

  [[nodiscard]] Verdict verdict() const { return verdict_of(checked.flaw.empty()); }
};

/// The matrices that a file shows are only compared with those that are built again.
Rechecked recheck(SavedProof saved);

/// What `certify` has found to hold, for a certificate. Inexpressible if none can state it.
ProblemProof problem_proof(const Instance& instance, const CertifyResult& result);

}  // namespace proxcheck::worst_case
