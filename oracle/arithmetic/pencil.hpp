#pragma once

#include <vector>

#include "oracle/arithmetic/real_algebra.hpp"

namespace proxcheck {

/// The symmetric family t·P − G, with P diagonal, in the shape of an arrow: blocks that meet only
/// in a core. A dense matrix is a core alone. A vector lists the blocks and then the core.
///
/// The core may end in `tied` variables that are linear functions of the blocks, such as the mean
/// of a table, and then as many Lagrange multipliers. G's rows for the multipliers hold the ties,
/// with the identity on the tied variables. P is zero on both.
template <class T>
struct Pencil {
  struct Block {
    Matrix<T> own;
    Matrix<T> to_core;
  };

  std::vector<Block> blocks{};
  T block_weight = T(1);
  Matrix<T> core{};
  Vector<T> core_weights{};
  Index tied = 0;

  [[nodiscard]] Index block_size() const { return blocks.empty() ? 0 : blocks.front().own.rows(); }
  [[nodiscard]] Index core_start() const { return std::ssize(blocks) * block_size(); }
  [[nodiscard]] Index size() const { return core_start() + core.rows(); }

  [[nodiscard]] Vector<T> times_p(Vector<T> v) const {
    for (Index i = 0; i < size(); ++i) {
      v[i] *= i < core_start() ? block_weight : core_weights[i - core_start()];
    }
    return v;
  }

  [[nodiscard]] Vector<T> times_g(const Vector<T>& v) const {
    Vector<T> out = Vector<T>::Zero(size());
    const Index start = core_start();
    for (Index b = 0; b < std::ssize(blocks); ++b) {
      const Index first = b * block_size();
      const auto& [own, to_core] = at(blocks, b);
      for (Index i = 0; i < own.rows(); ++i) {
        for (Index j = 0; j < own.cols(); ++j) accumulate(out[first + i], own(i, j), v[first + j]);
        for (Index j = 0; j < core.rows(); ++j) {
          accumulate(out[first + i], to_core(i, j), v[start + j]);
          accumulate(out[start + j], to_core(i, j), v[first + i]);
        }
      }
    }
    for (Index j = 0; j < core.rows(); ++j) {
      for (Index i = 0; i < core.rows(); ++i) accumulate(out[start + i], core(i, j), v[start + j]);
    }
    return out;
  }

  /// vᵀGv / vᵀPv, once the tied variables have been made to agree with the rest of v.
  [[nodiscard]] T rayleigh_quotient(Vector<T> v) const {
    if (tied != 0) {
      for (Index i = size() - 2 * tied; i < size(); ++i) v[i] = T(0);
      const Vector<T> ties = times_g(v);
      for (Index i = size() - tied; i < size(); ++i) v[i - tied] = -ties[i];
    }
    const Vector<T> g = times_g(v);
    const Vector<T> p = times_p(v);
    T top(0);
    T bottom(0);
    for (Index i = 0; i < size(); ++i) {
      accumulate(top, v[i], g[i]);
      accumulate(bottom, v[i], p[i]);
    }
    return top / bottom;
  }
};

/// t·I − g.
inline Pencil<Real> dense_pencil(RealMatrix g) {
  RealVector ones = RealVector::Constant(g.rows(), 1);
  return {.core = std::move(g), .core_weights = std::move(ones)};
}

}  // namespace proxcheck
