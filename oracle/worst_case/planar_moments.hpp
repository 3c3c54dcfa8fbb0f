#pragma once

#include <vector>

#include "oracle/worst_case/step.hpp"

namespace proxcheck::worst_case {

/// Equal operators that multiply by a complex number, and so turn and stretch the plane.
template <class T>
struct PlanarGroup {
  T real = 0;
  T imaginary = 0;
  std::size_t count = 1;
  T share = 1;  ///< the probability of drawing one of them

  [[nodiscard]] T norm2() const { return real * real + imaginary * imaginary; }
};

/// How a step moves the second moments of the error, on a few such groups. The rows of one group
/// are alike, so only their mean and their scatter matter, and the size does not depend on n.
/// T is double or Rational.
template <class T>
class PlanarMoments {
 public:
  PlanarMoments(const Step& step, const std::vector<PlanarGroup<T>>& groups,
                const QuadraticForm& lyapunov = {});

  /// Is the mean-square rate at least t, for t > 0? It is below t just if tP − Φ*(P) = I has a
  /// definite solution.
  [[nodiscard]] bool rate_reaches(const T& t) const;

  /// Does E V⁺ exceed t·V at some state, by more than slack·‖state‖² in the units of V?
  [[nodiscard]] bool ratio_exceeds(const T& t, const T& slack) const;

 private:
  class Builder;

  [[nodiscard]] bool is_definite(const Vector<T>& hermitian) const;

  /// Blocks of Hermitian matrices A + iB follow each other, each as the real matrix A + B.
  std::vector<Index> orders_;
  Matrix<T> adjoint_;  ///< Φ*, which takes the matrix of V to that of E V⁺
  Vector<T> lyapunov_;
  Vector<T> identity_;
};

extern template class PlanarMoments<double>;
extern template class PlanarMoments<Rational>;

}  // namespace proxcheck::worst_case
