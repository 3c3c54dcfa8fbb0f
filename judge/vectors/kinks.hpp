#pragma once

#include <vector>

#include "src/operators/kinks.hpp"

// Signed distances from x to an operator's kinks, scaled so that moving each coordinate by at most
// e changes a distance by at most e.
namespace proxcheck::vectors {

/// To the knots that are walls, or to those that are not.
template <class T>
void add_knot_gaps(const Operator<T>& op, const Vector<T>& x, bool walls, std::vector<T>& gaps) {
  for (Index j = 0; j < op.dimension; ++j) {
    for_each_knot(op, j, [&](const terms::Knot<T>& knot) {
      if ((knot.wall != 0) == walls) gaps.push_back(x[j] - knot.position);
    });
  }
}

template <class T>
void add_ridge_gap(const Operator<T>& op, const Vector<T>& x, std::vector<T>& gaps) {
  const auto ridge = ridge_of(op);
  if (!ridge) return;
  T reach(0);
  for (const auto& entry : ridge->sparse_normal(1)) reach += abs(entry.value);
  if (!ScalarTraits<T>::certainly_less(T(0), reach)) return;  // the loss is constant
  gaps.push_back((ridge->margin(x) - 1) / reach);
}

}  // namespace proxcheck::vectors
