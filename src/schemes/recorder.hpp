#pragma once

#include <deque>
#include <functional>
#include <string>

#include "src/schemes/scheme.hpp"

namespace proxcheck {

/// What a step is written against, to be recorded. Assign to the registers as the paper does:
///
///     record("l-svrp", Sampling::index, [](SymbolicStep& s) {
///       Combination& w = s.vector("w");
///       s.x() = s.resolvent(s.gamma, s.x() + s.gamma * (s.element(w) - s.mean(w)));
///       if (s.coin()) w = s.x();
///     });
///
/// Aᵢ is the drawn operator. In a batch, whatever involves it is done for each index.
class SymbolicStep {
 public:
  const Formula gamma = Formula::named(symbol::kGamma);
  const Formula k = Formula::named(symbol::kStep);  ///< from 0
  const Formula n = Formula::named(symbol::kOperators);
  const Formula b = Formula::named(symbol::kBatch);

  /// A further number of the method, with its value.
  Formula parameter(const std::string& name, const Rational& value);

  // A register exists once it is mentioned. It starts at its row of w0, or at x0.
  Combination& x() { return vectors_.front(); }
  Combination& vector(const std::string& name);
  /// wᵢ, the drawn row of the table.
  Combination& row();

  /// aᵢ ∈ Aᵢ(wᵢ). Where a resolvent gave wᵢ, it is the element that the resolvent found.
  Combination stored();
  /// The mean of all aⱼ, as they were before this step.
  Combination stored_mean();

  /// The least-norm element of Aᵢ(point), and its mean over all operators.
  Combination element(const Combination& point);
  Combination mean(const Combination& point);

  /// (I + step·Aᵢ)⁻¹(point).
  Combination resolvent(const Formula& step, const Combination& point);

  /// The mean over the drawn indices.
  Combination average(const Combination& value);

  /// True with probability p. A step has one coin.
  bool coin();

 private:
  using Kind = Scheme::Source::Kind;
  friend Scheme record(std::string name, Sampling sampling,
                       const std::function<void(SymbolicStep&)>& step);

  SymbolicStep(Scheme& scheme, bool coin);
  Combination source(Scheme::Source wanted);
  void require_own(const Combination& value) const;
  [[nodiscard]] bool is_per_index(const Combination& value) const;
  Scheme::Update finish();

  Scheme* scheme_;
  bool coin_;
  bool flipped_ = false;
  std::deque<Combination> vectors_;
  std::optional<Combination> row_;
};

/// Runs `step` on symbolic vectors, for each side of the coin. From then on the scheme is the
/// method, and `step` is not called again. A step that makes no sense is an InputError.
Scheme record(std::string name, Sampling sampling, const std::function<void(SymbolicStep&)>& step);

}  // namespace proxcheck
