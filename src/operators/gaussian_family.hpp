#pragma once

#include <utility>

#include "src/operators/affine_resolvent.hpp"

namespace proxcheck {

/// A_ξ(x) = A(x) + noise·ξ, for an affine A and a standard normal vector ξ. Its solution is that of
/// A, σ*² is the sum of the squares of `noise`, and δ = 0.
template <class T>
class GaussianOffsetFamily {
 public:
  using Sample = Vector<T>;
  using Point = Vector<T>;

  GaussianOffsetFamily(Operator<T> mean, Matrix<T> noise, const T& gamma)
      : mean_(std::move(mean)), noise_(std::move(noise)), gamma_(gamma), resolvent_(mean_, gamma) {}
  GaussianOffsetFamily(const GaussianOffsetFamily&) = delete;
  GaussianOffsetFamily& operator=(const GaussianOffsetFamily&) = delete;
  ~GaussianOffsetFamily() = default;

  [[nodiscard]] const T& gamma() const { return gamma_; }
  [[nodiscard]] Index sample_size() const { return noise_.cols(); }
  [[nodiscard]] T sigma2() const { return noise_.squaredNorm(); }

  void mean_element(const Point& x, Point& out) const { least_norm_element(mean_, x, out); }

  void element(const Sample& xi, const Point& x, Point& out) const {
    mean_element(x, out);
    add_product(noise_, xi, out);
  }

  void resolvent(const Sample& xi, const Point& z, Point& out) const {
    resolvent_.apply(z - product(noise_, xi) * gamma_, out);
  }

 private:
  Operator<T> mean_;
  Matrix<T> noise_;
  T gamma_;
  AffineResolvent<T> resolvent_;
};

}  // namespace proxcheck
