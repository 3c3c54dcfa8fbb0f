#pragma once

#include "oracle/arithmetic/real_algebra.hpp"

// Loops over many balls at once. They are defined in real.cpp, the one file that sees Arb.
namespace proxcheck {

/// Entries of a vector, or of a row or a column of a matrix.
template <class T>
struct StridedOf {
  const T* first;
  Index stride = 1;
};
using Strided = StridedOf<Real>;

inline Strided row_of(const RealMatrix& a, Index i) { return {a.data() + i, a.rows()}; }
inline Strided column_of(const RealMatrix& a, Index j) { return {a.data() + j * a.rows()}; }

/// sum += Σ a_k·b_k over `count` terms, none of which may be `sum`. Products of two balls are
/// summed with one rounding, several times faster than one by one.
void add_dot(Real& sum, Strided a, Strided b, Index count);

/// The same in double, for code that estimates before it proves.
inline void add_dot(double& sum, StridedOf<double> a, StridedOf<double> b, Index count) {
  for (Index k = 0; k < count; ++k) sum += a.first[k * a.stride] * b.first[k * b.stride];
}

/// Are they the same fractions, and the same balls, of known numbers?
bool is_identical(const RealVector& a, const RealVector& b);

/// Shrinks each ball to its midpoint, and rounds each fraction that has outgrown the arithmetic.
/// Returns a bound on the Euclidean distance from the new x to any point that the old one enclosed.
Real take_radius(RealVector& x);

}  // namespace proxcheck
