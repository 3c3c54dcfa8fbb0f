#pragma once

#include <cstddef>
#include <vector>

#include "src/terms/hinge.hpp"
#include "src/terms/logistic.hpp"
#include "src/terms/squared.hpp"

namespace proxcheck {

/// As functions of t, with label y: (t−y)²/2, log(1+e^(−yt)) and max(0, 1−yt).
enum class LossKind { squared, logistic, hinge };

/// Calls `visit` with the function of one number that the kind stands for.
template <class Visit>
auto visit_loss(LossKind kind, Visit&& visit) {
  if (kind == LossKind::squared) return visit(terms::Squared{});
  if (kind == LossKind::logistic) return visit(terms::Logistic{});
  return visit(terms::Hinge{});
}

template <class T>
struct Feature {
  Index column;
  T value;
};

/// The loss of a linear model, x ↦ ℓ(features·x). Features are sparse, in increasing column order.
template <class T>
struct Loss {
  LossKind kind = LossKind::squared;
  std::vector<Feature<T>> features;
  T label = T(0);

  // These two are the inner loop over a data set, and GCC does not inline them in large files.
  [[nodiscard, gnu::always_inline]] T predict(const Vector<T>& x) const {
    T t(0);
    for (const auto& [column, value] : features) t += value * x[column];
    return t;
  }

  /// out += scale·features.
  [[gnu::always_inline]] void add_features(const T& scale, Vector<T>& out) const {
    for (const auto& [column, value] : features) out[column] += scale * value;
  }

  /// out += scale·features·featuresᵀ.
  void add_outer_product(const T& scale, Matrix<T>& out) const {
    for (const auto& row : features) {
      const T scaled = scale * row.value;
      for (const auto& [column, value] : features) out(row.column, column) += scaled * value;
    }
  }

  [[nodiscard]] Vector<T> dense_features(Index dimension) const {
    Vector<T> dense = Vector<T>::Zero(dimension);
    for (const auto& [column, value] : features) dense[column] = value;
    return dense;
  }

  [[nodiscard]] T squared_norm() const {
    T sum(0);
    for (const auto& feature : features) sum += feature.value * feature.value;
    return sum;
  }

  /// The least-norm member of ∂ℓ(t).
  [[nodiscard]] T slope(const T& t) const {
    return visit_loss(kind, [&](auto function) { return function.slope(label, t); });
  }

  /// The greatest ℓ″, away from a kink.
  [[nodiscard]] T greatest_curvature() const {
    return visit_loss(kind, [&](auto function) { return function.greatest_curvature(label); });
  }
};

/// The s with s ∈ ∂ℓ(t0 − κs), for κ ≥ 0: what is left of a resolvent in one unknown.
template <class T>
T implicit_slope(const Loss<T>& loss, const T& t0, const T& kappa) {
  return visit_loss(loss.kind,
                    [&](auto function) { return function.implicit_slope(loss.label, t0, kappa); });
}

/// The term of a loss: a function of one number, lifted to features·x.
template <class Function, class T>
struct LossTerm : Function {
  const Loss<T>& loss;

  void add_element(const Vector<T>& x, Vector<T>& out) const {
    loss.add_features(Function::slope(loss.label, loss.predict(x)), out);
  }

  void add_linear_part(const T& weight, Matrix<T>& b) const { loss.add_outer_product(weight, b); }
  void add_constant_part(Vector<T>& r) const { loss.add_features(-loss.label, r); }

  [[nodiscard]] T lipschitz() const {
    return Function::greatest_curvature(loss.label) * loss.squared_norm();
  }

  void add_jacobian(const Vector<T>& x, const T& scale, Matrix<T>& jacobian) const {
    loss.add_outer_product(scale * Function::curvature(loss.label, loss.predict(x)), jacobian);
  }

  void prox(const Vector<T>& z, const T& step, Vector<T>& x) const {
    x = z;
    loss.add_features(-step * slope_of_prox(z, step), x);
  }

  /// On the kink the prox moves only across the features.
  [[nodiscard]] Matrix<T> prox_jacobian(const Vector<T>& z, const T& step) const {
    Matrix<T> jacobian = Matrix<T>::Identity(z.size(), z.size());
    const T slope = slope_of_prox(z, step);
    if (slope != 0 && slope != -Function::kink_scale(loss.label)) {
      loss.add_outer_product(T(-1) / loss.squared_norm(), jacobian);
    }
    return jacobian;
  }

 private:
  [[nodiscard]] T slope_of_prox(const Vector<T>& z, const T& step) const {
    return Function::implicit_slope(loss.label, loss.predict(z), T(step * loss.squared_norm()));
  }
};

}  // namespace proxcheck
