#include <array>
#include <cmath>

#include "oracle/arithmetic/spectrum.hpp"
#include "oracle/verified/sparse_rows.hpp"
#include "tests/agreement/tally.hpp"

namespace proxcheck::agreement {
namespace {

using verified::Ball;
using verified::Balls;
using verified::Doubles;

Doubles any_doubles(RandomStream& random, Index rows, Index columns, int exponent = 0) {
  Doubles a(rows, columns);
  for (double& entry : a.reshaped()) {
    entry = std::ldexp(2 * random.unit() - 1, exponent + static_cast<int>(random.below(8)));
  }
  return a;
}

RealMatrix exactly(const Doubles& a) { return converted<Real>(a, Real::from_double); }

void compare_scalars(RandomStream& random, Tally& tally) {
  const std::array<int, 5> exponents{0, 0, -540, -1040, 500};
  const Doubles pair = any_doubles(random, 2, 1, exponents.at(random.below(exponents.size())));
  const Real a = Real::from_double(pair(0));
  const Real b = Real::from_double(pair(1));
  tally.compare("arithmetic", Ball(pair(0)) + pair(1), a + b);
  tally.compare("arithmetic", Ball(pair(0)) * pair(1), a * b);
  tally.compare("arithmetic", Ball(pair(0)) / pair(1), a / b);
  tally.compare("arithmetic", sqrt(Ball(std::abs(pair(0)))), sqrt(abs(a)));
  const Rational long_fraction = power(fraction(static_cast<long>(random.below(99)) + 1, 7), 40);
  tally.compare("arithmetic", verified::ball_of(long_fraction), long_fraction);
  const ArithmeticScope scope({.precision = 256, .exact_bits = 0});
  const Ball t(any_doubles(random, 1, 1, static_cast<int>(random.below(8)) - 4)(0),
               random.below(2) == 0 ? 0 : random.unit());
  for (const int side : {-1, 1}) {
    const Real end = Real::from_double(t.middle) + Real::from_double(t.radius) * side;
    tally.compare("sigmoid", sigmoid(t), ScalarTraits<Real>::sigmoid(end));
  }
}

void compare_definiteness(const Doubles& a, Tally& tally) {
  const Verdict definite = is_definite(dense_pencil(-exactly(a)), 0);
  tally.record("definiteness", !is_proven_definite(Balls(a)) || definite == Verdict::holds);
}

void compare_matrices(RandomStream& random, Tally& tally) {
  const auto order = static_cast<Index>(2 + random.below(4));
  const Doubles a = any_doubles(random, order, order, random.below(8) == 0 ? -530 : 0);
  tally.compare("product", Balls(a) * Balls(a), product(exactly(a), exactly(a)));
  // Singular but for rounding, and then moved by about as much.
  const Doubles thin = any_doubles(random, order, order - 1);
  Doubles square = verified::plain_product(thin, thin.transpose()).selfadjointView<Eigen::Lower>();
  compare_definiteness(square, tally);
  square.diagonal() *=
      1 + std::ldexp(random.unit() - 0.25, -static_cast<int>(20 + random.below(34)));
  compare_definiteness(square, tally);
  if (const auto lu = Lu<Real>::factor(exactly(square))) {
    tally.compare("inverse", inverse(Balls(square)), lu->inverse());
  }
  const Ball top = top_eigenpair(Balls(square)).value;
  const Pencil<Real> pencil = dense_pencil(exactly(square));
  tally.record("eigenvalue",
               is_definite(pencil, Real::from_double(top.upper())) == Verdict::holds &&
                   is_definite(pencil, Real::from_double(top.lower())) == Verdict::violated);
}

void compare_rows(RandomStream& random, Tally& tally) {
  const auto n = static_cast<Index>(1 + random.below(12));
  const Index d = 3;
  const bool is_sparse = random.below(2) == 0;
  Doubles a = any_doubles(random, n, d);
  verified::SparseRows rows(is_sparse ? 8 * d : d);
  for (Index i = 0; i < n; ++i) {
    for (Index j = 0; j < d; ++j) rows.add_entry(j, a(i, j));
    rows.end_row();
  }
  const Doubles weights = any_doubles(random, n, 1);
  const Doubles q = any_doubles(random, rows.dimension(), rows.dimension());
  const RealMatrix exact = exactly(a);
  const RealMatrix weighted =
      exactly(a.transpose()) * exactly(weights).col(0).asDiagonal() / Real(n);
  const RealMatrix images = product(exact, exactly(q.topLeftCorner(d, d)));
  tally.compare("predictions", rows.predictions(Balls(q.col(0))), images.col(0));
  tally.compare("forms", rows.forms(Balls(q)),
                product(images, RealMatrix(exact.transpose())).diagonal());
  tally.compare("mean", rows.mean(Balls(weights)),
                product(weighted, RealMatrix(RealMatrix::Ones(n, 1))));
  tally.compare("Gram matrix", rows.gram(Balls(weights)).block(0, 0, d, d),
                product(weighted, exact));
}

}  // namespace

void compare_kernels(RandomStream& random, Tally& tally) {
  compare_scalars(random, tally);
  const ArithmeticScope scope({.precision = 512, .exact_bits = 0});
  compare_matrices(random, tally);
  compare_rows(random, tally);
}

}  // namespace proxcheck::agreement
