#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "src/multiprecision/instance.hpp"

namespace proxcheck::vectors {

/// The terms that the operators of a case have. Most have closed-form resolvents, so that a solver
/// for one kind of problem can take part.
struct OperatorKind {
  std::string_view name;
  std::string_view description;
  bool dense = false;  ///< or else the matrix is a multiple of I
  bool abs = false;
  bool box = false;
  std::optional<LossKind> loss{};
  bool any_loss = false;  ///< the operators take the three losses in turn
};

constexpr std::array<OperatorKind, 8> kOperatorKinds{{
    {.name = "affine", .description = "Dense affine operators with skew parts", .dense = true},
    {.name = "abs", .description = "Shifted l1 terms", .abs = true},
    {.name = "box", .description = "One box for all operators", .box = true},
    {.name = "squared", .description = "Ridge regression", .loss = LossKind::squared},
    {.name = "logistic", .description = "Logistic regression", .loss = LossKind::logistic},
    {.name = "hinge", .description = "A support vector machine", .loss = LossKind::hinge},
    {.name = "loss-l1",
     .description = "Losses with l1 and l2 penalties",
     .abs = true,
     .any_loss = true},
    {.name = "mixed",
     .description = "Dense matrices with l1 terms, a box and losses",
     .dense = true,
     .abs = true,
     .box = true,
     .any_loss = true},
}};

const OperatorKind& operator_kind(std::string_view name);

/// Seeded parts of problems. Every number is a short binary fraction.
class Ingredients {
 public:
  explicit Ingredients(std::uint64_t seed) : random_(seed) {}

  std::size_t below(std::size_t count) { return random_.below(count); }
  std::uint64_t seed() { return random_.bits(); }

  /// A multiple of 1/4 that is not 0, and at most `largest` in size.
  Rational number(int largest);
  ExactVector vector(Index size, int largest);

  /// n operators of a kind, each μ-strongly monotone.
  Problem problem(const OperatorKind& kind, std::size_t n, Index d, const Rational& mu);

  /// Affine operators in four dimensions, with eigenvalues from about 1 to 2^bits.
  Problem ill_conditioned(int bits);

  /// The saddle-point problem of the paper's experiments, with its sizes and spectra, for n = 3.
  Problem saddle();

 private:
  ExactMatrix matrix(Index rows, Index columns);
  ExactMatrix monotone_matrix(Index d);
  std::vector<Bounds<Rational>> box(Index d);
  Loss<Rational> loss(LossKind kind, Index d);
  void add_abs_terms(Operator<Rational>& op, bool is_penalty);

  RandomStream random_;
};

}  // namespace proxcheck::vectors
