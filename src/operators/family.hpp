#pragma once

#include <concepts>
#include <cstddef>

#include "src/error.hpp"
#include "src/linear_algebra.hpp"

namespace proxcheck {

/// A distribution of operators A_ξ, at a step size γ. This is all that a method sees of a problem.
template <class F>
concept OperatorFamily = requires(F& family, const typename F::Sample& xi,
                                  const typename F::Point& x, typename F::Point& out) {
  family.gamma();
  family.element(xi, x, out);    // a_ξ ∈ A_ξ(x), by a rule fixed before ξ is drawn
  family.mean_element(x, out);   // E a_ξ
  family.resolvent(xi, x, out);  // (I + γA_ξ)⁻¹(x)
};

/// A family of n operators, sampled by index.
template <class F>
concept FiniteFamily = OperatorFamily<F> && requires(const F& family) {
  { family.size() } -> std::convertible_to<std::size_t>;
};

/// Each operator is Aᵢ = Fᵢ + R, where R is the set-valued terms that all of them share.
enum class Part {
  whole,
  rest,    ///< Fᵢ
  shared,  ///< R
};

/// A finite family chosen at run time. Derive from it to supply operators of your own.
template <class T>
class Family {
 public:
  using Sample = std::size_t;
  using Point = Vector<T>;

  Family() = default;
  Family(const Family&) = delete;
  Family& operator=(const Family&) = delete;
  virtual ~Family() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  [[nodiscard]] virtual const T& gamma() const = 0;
  virtual void set_gamma(const T& gamma) = 0;
  virtual void element(Sample i, const Point& x, Point& out) = 0;
  virtual void mean_element(const Point& x, Point& out) = 0;
  virtual void resolvent(Sample i, const Point& z, Point& out) = 0;

  /// The family of the Fᵢ, or of R alone. It has a step size of its own.
  virtual Family& part(Part /*which*/) {
    throw MissingCapability("these operators cannot be split into a shared part and the rest");
  }
};

}  // namespace proxcheck
