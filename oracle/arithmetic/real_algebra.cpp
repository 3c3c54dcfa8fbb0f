#include "oracle/arithmetic/real_algebra.hpp"

#include <algorithm>

#include "oracle/arithmetic/ball_kernels.hpp"

namespace proxcheck {

RealVector to_real(const ExactVector& x) { return converted<Real>(x, std::identity{}); }
RealMatrix to_real(const ExactMatrix& a) { return converted<Real>(a, std::identity{}); }

ExactVector midpoint(const RealVector& x) {
  return converted<Rational>(x, [](const Real& entry) { return entry.midpoint(); });
}

bool is_exact(const RealVector& x) {
  return std::all_of(x.begin(), x.end(), [](const Real& entry) { return entry.is_exact(); });
}

Real dot(const RealVector& a, const RealVector& b) {
  Real sum;
  add_dot(sum, {a.data()}, {b.data()}, a.size());
  return sum;
}

Real squared_norm(const RealVector& a) { return dot(a, a); }

Real squared_distance(const RealVector& a, const RealVector& b) {
  Real sum;
  for (Index j = 0; j < a.size(); ++j) {
    const Real gap = a[j] - b[j];
    sum.add_product(gap, gap);
  }
  return sum;
}

Verdict equal(const RealVector& a, const RealVector& b) {
  Verdict verdict = verdict_of(a.size() == b.size());
  for (Index j = 0; j < a.size() && verdict != Verdict::violated; ++j) {
    verdict = both(verdict, equal(a[j], b[j]));
  }
  return verdict;
}

template <>
void add_product(const RealMatrix& a, const RealVector& x, RealVector& out) {
  if (a.size() == 0) return;
  for (Index i = 0; i < a.rows(); ++i) add_dot(out[i], row_of(a, i), {x.data()}, a.cols());
}

RealMatrix product(const RealMatrix& a, const RealMatrix& b) {
  RealMatrix result(a.rows(), b.cols());
  for (Index i = 0; i < a.rows(); ++i) {
    for (Index j = 0; j < b.cols(); ++j) {
      add_dot(result(i, j), row_of(a, i), column_of(b, j), a.cols());
    }
  }
  return result;
}

void add_gram(const RealMatrix& a, const Real& weight, RealMatrix& sum) {
  for (Index j = 0; j < a.cols(); ++j) {
    for (Index i = j; i < a.cols(); ++i) {
      Real entry;
      add_dot(entry, column_of(a, i), column_of(a, j), a.rows());
      sum(i, j).add_product(weight, entry);
      sum(j, i) = sum(i, j);
    }
  }
}

}  // namespace proxcheck
