#pragma once

#include <functional>
#include <optional>

#include "oracle/arithmetic/pencil.hpp"

namespace proxcheck {

/// Builds a pencil in the current arithmetic. It is called again when more precision is needed.
using PencilBuilder = std::function<Pencil<Real>()>;

/// Is t·P − G positive semidefinite? In the current arithmetic, and up the whole ladder.
Verdict is_semidefinite(const Pencil<Real>& pencil, const Real& t);
Verdict is_semidefinite(const PencilBuilder& build, const Rational& t);

Verdict is_definite(const Pencil<Real>& pencil, const Real& t);

struct Eigenpair {
  Real value;          ///< a proven enclosure, and exact if it is a short fraction
  ExactVector vector;  ///< approximate
};

/// The least t with t·P − G ⪰ 0, to `digits` digits where the work allows. The upper end is proven
/// by elimination, and the lower by a Rayleigh quotient or a negative pivot.
/// Throws WorkLimit if not even a wide enclosure was found.
Eigenpair largest_eigenvalue(const PencilBuilder& build, int digits);

/// ‖a‖² in the spectral norm, as the pencil of aᵀa.
Pencil<Real> gram_pencil(const RealMatrix& a);

}  // namespace proxcheck
