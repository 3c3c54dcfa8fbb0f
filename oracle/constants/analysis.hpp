#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "oracle/arithmetic/enclosure.hpp"
#include "oracle/constants/selections.hpp"
#include "oracle/constants/similarity.hpp"

namespace proxcheck {

/// The truth about one problem. Each part is certified when first asked for, once, from any thread.
class Analysis {
 public:
  /// Enough for enclosures that agree to 30 digits.
  static constexpr int kFullDigits = 33;

  struct Monotonicity {
    Enclosure mu;         ///< of the linear parts
    std::size_t weakest;  ///< an operator that attains it
  };

  explicit Analysis(std::shared_ptr<const Problem> problem, int digits = kFullDigits);

  [[nodiscard]] const Problem& problem() const { return *problem_; }
  [[nodiscard]] const std::shared_ptr<const FiniteSum<Real>>& enclosed() const { return enclosed_; }
  [[nodiscard]] int digits() const { return digits_; }

  const Known<Monotonicity>& monotonicity() const;
  /// L, the largest Lipschitz constant of an operator.
  const Known<Enclosure>& lipschitz() const;
  const Known<RealVector>& solution() const;
  const Known<Selections>& selections() const;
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

  std::shared_ptr<const Problem> problem_;
  std::shared_ptr<const FiniteSum<Real>> enclosed_;
  int digits_;
  Lazy<Monotonicity> monotonicity_;
  Lazy<Enclosure> lipschitz_;
  Lazy<Solution> raw_solution_;
  Lazy<RealVector> solution_;
  Lazy<Selections> selections_;
  Lazy<Similarity> delta2_;
  Lazy<Similarity> delta_tilde2_;
};

}  // namespace proxcheck
