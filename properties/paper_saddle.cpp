#include "properties/paper_saddle.hpp"

#include <cmath>
#include <vector>

#include "src/multiprecision/rounding.hpp"

namespace proxcheck {
namespace {

/// Beyond the draws it uses only fractions and IEEE square roots, which no platform changes.
class SaddleMaker {
 public:
  explicit SaddleMaker(std::uint64_t seed) : random_(seed) {}

  Operator<Rational> next_operator() {
    ExactMatrix matrix = ExactMatrix::Zero(kMinimised + kMaximised, kMinimised + kMaximised);
    matrix.topLeftCorner(kMinimised, kMinimised) = with_powers_of_ten(kMinimised);
    matrix.bottomRightCorner(kMaximised, kMaximised) = with_powers_of_ten(kMaximised);
    for (Index j = 0; j < kMinimised; ++j) {
      const ExactVector column = normalised(normal_vector(kMaximised));
      for (Index i = 0; i < kMaximised; ++i) {
        matrix(j, kMinimised + i) = column[i];
        matrix(kMinimised + i, j) = -column[i];
      }
    }
    return affine_operator(std::move(matrix), normal_vector(kMinimised + kMaximised, 1, 5));
  }

 private:
  static constexpr Index kMinimised = 3;
  static constexpr Index kMaximised = 4;

  static Rational to_six_places(const Rational& x) {
    constexpr long kScale = 1'000'000;
    return Rational(to_integer(x * kScale, Rounding::nearest)) / kScale;
  }

  static ExactVector normalised(const ExactVector& v) {
    const Rational length = to_rational(std::sqrt(round_to<double>(v.squaredNorm())));
    return converted<Rational>(v, [&](const Rational& x) { return to_six_places(x / length); });
  }

  ExactVector normal_vector(Index size, double mean = 0, double variance = 1) {
    ExactVector v(size);
    for (Rational& x : v) {
      x = to_six_places(to_rational(mean + std::sqrt(variance) * random_.normal()));
    }
    return v;
  }

  /// I + Σ (10ʲ − 1)·uⱼuⱼᵀ over size − 1 orthonormal directions. However they are rounded, the sum
  /// is semidefinite and singular, so the least eigenvalue stays 1.
  ExactMatrix with_powers_of_ten(Index size) {
    ExactMatrix matrix = ExactMatrix::Identity(size, size);
    std::vector<ExactVector> earlier;
    for (Index j = 1; j < size; ++j) {
      ExactVector v = normal_vector(size);
      for (const ExactVector& w : earlier) v -= w * Rational(w.dot(v) / w.squaredNorm());
      earlier.push_back(v);
      const ExactVector u = normalised(v);
      for (Index k = 0; k < size; ++k) matrix.col(k) += u * Rational((power(10, j) - 1) * u[k]);
    }
    return matrix;
  }

  RandomStream random_;
};

}  // namespace

Problem paper_saddle(std::uint64_t seed) {
  constexpr std::size_t kOperators = 200;
  SaddleMaker maker(seed);
  std::vector<Operator<Rational>> operators;
  while (operators.size() < kOperators) operators.push_back(maker.next_operator());
  return uniform_sum(std::move(operators));
}

}  // namespace proxcheck
