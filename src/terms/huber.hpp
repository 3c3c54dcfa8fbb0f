#pragma once

#include "src/terms/term.hpp"

namespace proxcheck::terms {

/// Σ weightⱼ·h(xⱼ), where h(t) is t²/2 up to |t| = δ, and δ(|t| − δ/2) beyond.
template <class T>
struct Huber {
  static constexpr std::string_view kKind = "huber";
  static constexpr std::string_view kName = "a Huber term";
  static constexpr Capabilities kCan{.smooth = true, .prox = true, .rational = true};

  T delta = T(1);
  Vector<T> weight = Vector<T>::Constant(1, T(1));

  static void for_each_key(auto&& visit, auto&... term) {
    visit(Key{"delta"}, term.delta...);
    visit(Key{.name = "weight", .optional = true, .may_be_zero = true}, term.weight...);
  }

  void add_element(const Vector<T>& x, Vector<T>& out) const {
    for (Index j = 0; j < x.size(); ++j) out[j] += weight_at(j) * clipped(x[j]);
  }

  [[nodiscard]] T lipschitz() const {
    using std::max;
    T largest(0);
    for (const T& entry : weight) largest = max(largest, entry);
    return largest;
  }

  void add_jacobian(const Vector<T>& x, const T& scale, Matrix<T>& jacobian) const {
    using std::abs;
    for (Index j = 0; j < x.size(); ++j) {
      if (!ScalarTraits<T>::certainly_less(delta, abs(x[j])))
        jacobian(j, j) += scale * weight_at(j);
    }
  }

  void prox(const Vector<T>& z, const T& step, Vector<T>& x) const {
    x.resize(z.size());
    for (Index j = 0; j < z.size(); ++j) {
      const T stiffness = step * weight_at(j) + 1;
      const T shrunk = z[j] / stiffness;
      const T inner = clipped(shrunk);
      x[j] = inner + (shrunk - inner) * stiffness;
    }
  }

  void move_onto_seam(Index j, Vector<T>& x) const { x[j] = x[j] < 0 ? T(-delta) : delta; }

 private:
  [[nodiscard]] const T& weight_at(Index j) const { return weight[weight.size() == 1 ? 0 : j]; }

  [[nodiscard]] T clipped(const T& t) const {
    using std::max;
    using std::min;
    return max(min(t, delta), T(-delta));
  }
};

}  // namespace proxcheck::terms
