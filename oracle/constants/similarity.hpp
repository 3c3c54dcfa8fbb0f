#pragma once

#include <functional>

#include "oracle/arithmetic/spectrum.hpp"
#include "oracle/constants/solution.hpp"

namespace proxcheck {

/// What is known of δ² or δ̃².
struct Similarity {
  Rational lower;  ///< nothing below this is valid
  Rational upper;  ///< this is valid
  /// If present, its largest eigenvalue is valid. If it is sharp too, that is the least constant.
  PencilBuilder pencil{};
  bool pencil_is_sharp = false;
  std::string remark{};

  /// Holds if the assumption is proven with this constant, and violated if it is disproven.
  [[nodiscard]] Verdict admits(const Rational& constant) const;
};

/// The pencils of the affine parts: E[DᵢᵀDᵢ] with Dᵢ = Bᵢ − B̄, and Σ‖Bᵢwᵢ − mean‖² against Σ‖wᵢ‖².
Pencil<Real> expected_similarity_pencil(const FiniteSum<Real>& sum);
Pencil<Real> average_similarity_pencil(const FiniteSum<Real>& sum);

/// Asked for only where the answer depends on where x* lies.
using SolutionSource = std::function<const Known<RealVector>&()>;

/// δ² of Assumption 2, for least-norm selections. docs/operators.md derives the bounds.
Known<Similarity> expected_similarity(const Problem& problem, const SolutionSource& solution,
                                      int digits);

/// δ̃² of Assumption 3, for every element that a table can hold.
Known<Similarity> average_similarity(const Problem& problem, const SolutionSource& solution,
                                     int digits);

}  // namespace proxcheck
