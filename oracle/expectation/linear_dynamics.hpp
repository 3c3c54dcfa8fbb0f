#pragma once

#include <vector>

#include "oracle/expectation/process.hpp"

namespace proxcheck {

/// On affine operators the error e = (x − x*, w − x*) moves by e⁺ = T·e + c, with T and c set by
/// the draw, if `require_linear` passes. They are then the step's values on a basis.
template <class T>
struct Transition {
  T probability;
  Matrix<T> map;
};

/// The order of T.
Index error_dimension(const Setup& setup);

/// The same problem without its offsets and labels. Its solution is 0, and c vanishes.
template <class T>
FiniteSum<T> without_offsets(FiniteSum<T> sum) {
  for (Operator<T>& op : sum.operators) {
    op.offset = Vector<T>();
    if (op.loss) op.loss->label = 0;
  }
  return sum;
}

Setup without_offsets(Setup setup);

RealVector error_of(const RealState& state, const RealVector& solution);

/// The start whose error is e. Entries of e beyond the points are ignored.
Start<RealVector> start_with_error(const Setup& setup, const RealVector& e,
                                   const RealVector& solution);

/// The P with V = eᵀPe, for a V that has a `form`. Throws WorkLimit if it is too large to work
/// with.
RealMatrix lyapunov_matrix(const Setup& setup, const Lyapunov& lyapunov);

/// T for each draw. Throws WorkLimit if they would not fit in memory, and Unestablished if the step
/// is not shown to have them.
std::vector<Transition<Real>> linear_transitions(const Setup& setup);

/// [T c; 0 1] for each draw, to act on (e, 1).
std::vector<Transition<Real>> affine_transitions(const Setup& setup, const RealVector& solution);

}  // namespace proxcheck
