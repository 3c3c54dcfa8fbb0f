#pragma once

#include "oracle/arithmetic/real.hpp"
#include "src/multiprecision/instance.hpp"

namespace proxcheck {

using RealVector = Vector<Real>;
using RealMatrix = Matrix<Real>;

inline Real to_real(const Rational& x) { return x; }
RealVector to_real(const ExactVector& x);
RealMatrix to_real(const ExactMatrix& a);
ExactVector midpoint(const RealVector& x);
bool is_exact(const RealVector& x);

Real dot(const RealVector& a, const RealVector& b);
Real squared_norm(const RealVector& a);
Real squared_distance(const RealVector& a, const RealVector& b);
Verdict equal(const RealVector& a, const RealVector& b);

/// a·b, skipping zeros.
RealMatrix product(const RealMatrix& a, const RealMatrix& b);

/// sum += weight·aᵀa.
void add_gram(const RealMatrix& a, const Real& weight, RealMatrix& sum);

/// For code that runs both in double, to estimate, and in Real, to prove.
inline bool is_zero(double x) { return x == 0; }
inline bool is_zero(const Real& x) { return x.is_zero(); }
inline double approximate(const Real& x) { return x.approximate(); }

}  // namespace proxcheck
