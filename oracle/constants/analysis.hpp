#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "oracle/constants/floating_constants.hpp"
#include "oracle/constants/selections.hpp"

namespace proxcheck {

/// The truth about one problem. Each part is certified when first asked for, once, from any thread.
/// A large problem's parts are proven in double where that can be done, and have about 10 digits.
class Analysis {
 public:
  /// Enough for enclosures that agree to 30 digits.
  static constexpr int kFullDigits = 33;

  using Monotonicity = proxcheck::Monotonicity;

  explicit Analysis(std::shared_ptr<const Problem> problem, int digits = kFullDigits);

  [[nodiscard]] const Problem& problem() const { return *problem_; }
  [[nodiscard]] const std::shared_ptr<const FiniteSum<Real>>& enclosed() const;
  [[nodiscard]] int digits() const { return digits_; }

  const Known<Monotonicity>& monotonicity() const;
  /// L, the largest Lipschitz constant of an operator.
  const Known<Enclosure>& lipschitz() const;
  const Known<RealVector>& solution() const;
  const Known<Selections>& selections() const;
  /// The variance of those selections, which a large problem has without them.
  const Known<Enclosure>& sigma2() const;
  const Known<Similarity>& delta2() const;
  const Known<Similarity>& delta_tilde2() const;

  /// A short fraction on the safe side of a constant, or the constant itself if it is known.
  [[nodiscard]] Rational safe_bound(const Enclosure& constant, Rounding side) const;

 private:
  template <class T>
  class Lazy {
   public:
    template <class Compute>
    const Known<T>& get(int digits, Compute compute) const;

   private:
    mutable std::mutex mutex_;
    mutable std::optional<Known<T>> known_;
  };

  const Known<Solution>& raw_solution() const;

  /// The answer in double, if that is `wanted` and has one, and otherwise the exact route's.
  template <class InDouble, class Exact>
  auto by_either_route(bool wanted, InDouble in_double, Exact exact) const;

  std::shared_ptr<const Problem> problem_;
  int digits_;
  bool is_large_;
  bool has_curved_rows_;  ///< their bounds in double are sharper than the exact route's
  Lazy<std::shared_ptr<const FiniteSum<Real>>> enclosed_;
  Lazy<std::unique_ptr<const FloatingConstants>> floating_;
  Lazy<Monotonicity> monotonicity_;
  Lazy<Enclosure> lipschitz_;
  Lazy<Solution> raw_solution_;
  Lazy<RealVector> solution_;
  Lazy<Selections> selections_;
  Lazy<Enclosure> sigma2_;
  Lazy<Similarity> delta2_;
  Lazy<Similarity> delta_tilde2_;
};

}  // namespace proxcheck
