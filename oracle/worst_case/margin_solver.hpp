#pragma once

#include <optional>
#include <vector>

#include "src/linear_algebra.hpp"

namespace proxcheck::worst_case {

/// The block-diagonal matrices M(z) = M₀ + Σ zⱼMⱼ. Column j holds the blocks of Mⱼ in turn, whole.
template <class T>
struct BlockFamily {
  std::vector<Index> orders;
  Matrix<T> columns;
};

struct Margin {
  Vector<double> point;
  double least_eigenvalue;
};

/// Proposes the z with |zⱼ| ≤ reach at which the least eigenvalue of M(z) is greatest, or one at
/// which it is positive and nearly so. Empty if the solver fails. Nothing rests on the answer.
std::optional<Margin> greatest_margin(const BlockFamily<double>& family, double reach);

}  // namespace proxcheck::worst_case
