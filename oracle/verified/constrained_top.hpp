#pragma once

#include <functional>
#include <optional>

#include "oracle/verified/ball_matrix.hpp"

// δ̃² of affine operators is the greatest Σ uᵢᵀCᵢuᵢ over Σ‖uᵢ‖² = 1 and Σuᵢ = 0, with Cᵢ = BᵢBᵢᵀ.
// Split each Cᵢ into VᵢVᵢᵀ and a rest, with a few columns V in all, so that every
// Gᵢ = (t·I − rest)⁻¹ is positive definite. Then t is at least δ̃² just if
//
//   blockdiag(VᵢᵀGᵢVᵢ) − (GV)ᵀ(ΣGᵢ)⁻¹(GV) ⪯ I.
namespace proxcheck::verified {

struct SplitBlocks {
  Balls own;    ///< blockdiag(VᵢᵀGᵢVᵢ)
  Balls reach;  ///< the GᵢVᵢ side by side
  Balls total;  ///< ΣGᵢ
};

/// Empty if some Gᵢ is not proven positive definite at this t.
using Splitter = std::function<std::optional<SplitBlocks>(double t)>;

/// Narrows a bracket of δ̃² by that test, as far as it decides.
Ball narrow_constrained_top(double lower, double upper, const Splitter& split);

}  // namespace proxcheck::verified
