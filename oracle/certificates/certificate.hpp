#pragma once

#include <optional>

#include "oracle/arithmetic/enclosure.hpp"
#include "oracle/arithmetic/spectrum.hpp"
#include "oracle/expectation/process.hpp"

namespace proxcheck {

/// Decides E V⁺ ≤ ρ·V for every start at once, on the linear part of an affine problem. With
/// V = eᵀPe that is the semidefiniteness of ρP − E[TᵀPT].
class Certificate {
 public:
  /// `weight` is that of the points w in V.
  Certificate(Setup setup, Rational weight);

  [[nodiscard]] Verdict admits(const Rational& factor) const;

  /// The least factor that it admits.
  [[nodiscard]] Enclosure sharp_factor(int digits) const;

  /// For a factor that it refutes: a short start at which one real step on the linear part exceeds
  /// the factor, if one is found.
  [[nodiscard]] std::optional<Start<ExactVector>> counterexample(const Rational& factor) const;

 private:
  [[nodiscard]] PencilBuilder builder() const;
  [[nodiscard]] bool exceeds(const Start<ExactVector>& start, const Rational& factor) const;

  Setup linear_;
  Rational weight_;
};

/// Does E V⁺ ≤ factor·V + noise hold from every start, on the affine problem itself?
Verdict holds_with_noise(const Setup& setup, const Lyapunov& lyapunov, const Rational& factor,
                         const Rational& noise);

/// Does every draw leave the state x = w = x* where it is? If so c = 0, and a certificate for the
/// linear part is one for the problem itself.
Verdict rests_at_solution(const Setup& setup, const RealVector& solution);

}  // namespace proxcheck
