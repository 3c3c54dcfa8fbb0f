#pragma once

#include <vector>

#include <proxcheck/oracle/linear_dynamics.hpp>

namespace proxcheck {

/// Φ(S) = E[T S Tᵀ], which carries a second moment one step on. Symmetric matrices are packed as
/// vectors of their lower triangles.
template <class T>
class SecondMomentMap {
 public:
  explicit SecondMomentMap(const std::vector<Transition<T>>& transitions)
      : order_(transitions.front().map.rows()) {
    for (const auto& [probability, map] : transitions) {
      SparseMap& sparse = maps_.emplace_back(SparseMap{probability, {}});
      for (Index i = 0; i < order_; ++i) {
        Row& row = sparse.rows.emplace_back();
        for (Index j = 0; j < order_; ++j) {
          if (!is_zero(map(i, j))) row.push_back({j, map(i, j)});
        }
      }
    }
  }

  static Index packed(Index i, Index j) { return i >= j ? i * (i + 1) / 2 + j : packed(j, i); }
  [[nodiscard]] Index order() const { return order_; }
  [[nodiscard]] Index packed_size() const { return packed(order_, 0); }

  [[nodiscard]] Vector<T> apply(const Vector<T>& s) const {
    Vector<T> out = Vector<T>::Zero(packed_size());
    std::vector<T> left;
    for (const auto& [probability, rows] : maps_) {
      for (Index i = 0; i < order_; ++i) {
        left.assign(rows.size(), T(0));
        for (const auto& [k, value] : at(rows, i)) {
          const T scaled = probability * value;
          for (Index l = 0; l < order_; ++l) accumulate(at(left, l), scaled, s[packed(k, l)]);
        }
        for (Index j = 0; j <= i; ++j) {
          for (const auto& [l, value] : at(rows, j))
            accumulate(out[packed(i, j)], at(left, l), value);
        }
      }
    }
    return out;
  }

  /// Φ as a matrix. It costs about order/4 applications, and then the draws no longer count.
  [[nodiscard]] Matrix<T> as_matrix() const {
    Matrix<T> phi = Matrix<T>::Zero(packed_size(), packed_size());
    for (const auto& [probability, rows] : maps_) {
      for (Index i = 0; i < order_; ++i) {
        for (const auto& [k, left] : at(rows, i)) {
          const T scaled = probability * left;
          for (Index j = 0; j <= i; ++j) {
            for (const auto& [l, right] : at(rows, j)) {
              accumulate(phi(packed(i, j), packed(k, l)), scaled, right);
            }
          }
        }
      }
    }
    return phi;
  }

  [[nodiscard]] Matrix<T> unpack(const Vector<T>& s) const {
    Matrix<T> full(order_, order_);
    for (Index j = 0; j < order_; ++j) {
      for (Index i = 0; i < order_; ++i) full(i, j) = s[packed(i, j)];
    }
    return full;
  }

 private:
  using Row = std::vector<Feature<T>>;
  struct SparseMap {
    T probability;
    std::vector<Row> rows;
  };

  Index order_;
  std::vector<SparseMap> maps_;
};

}  // namespace proxcheck
