#include "properties/generators/matrices.hpp"

#include <functional>

namespace proxcheck {
namespace {

/// Makes monotone matrices of one order.
class MatrixMaker {
 public:
  MatrixMaker(Die& die, Index d) : die_(&die), d_(d) {}

  [[nodiscard]] ExactMatrix zero() const { return ExactMatrix::Zero(d_, d_); }

  ExactMatrix diagonal(Index from) {
    ExactMatrix m = zero();
    for (Index j = from; j < d_; ++j) m(j, j) = abs(die_->small());
    return m;
  }

  /// A sum of vvᵀ over coordinates [from, to), with weights falling from `top` to 1.
  ExactMatrix semidefinite(Index from, Index to, Rational top = 1) {
    ExactMatrix m = zero();
    for (int rank = 1 + die_->pick(static_cast<int>(to - from)); rank > 0 && from < to; --rank) {
      const ExactVector v = die_->vector(to - from);
      for (Index i = from; i < to; ++i) {
        for (Index j = from; j < to; ++j) m(i, j) += top * v[i - from] * v[j - from];
      }
      top = std::max(Rational(1), top / 1000);
    }
    return m;
  }

  /// Couples the coordinates below `left_end` with those from `right_start` on.
  ExactMatrix skew(Index left_end, Index right_start, const Rational& scale = 1) {
    ExactMatrix m = zero();
    for (Index i = 0; i < left_end; ++i) {
      for (Index j = std::max(i + 1, right_start); j < d_; ++j) {
        m(i, j) = scale * die_->small();
        m(j, i) = -m(i, j);
      }
    }
    return m;
  }

  ExactMatrix general(const Rational& top = 1, const Rational& rotation = 1) {
    const ExactMatrix symmetric = semidefinite(0, d_, top);
    return symmetric + skew(d_, 0, rotation);
  }

  ExactMatrix saddle() {
    ExactMatrix m = semidefinite(0, d_ / 2);
    m += semidefinite(d_ / 2, d_);
    return m + skew(d_ / 2, d_ / 2);
  }

 private:
  Die* die_;
  Index d_;
};

}  // namespace

GeneratedMatrices generate_matrices(Die& shape, Die& entries, std::size_t n, Index d,
                                    const Rational& mu) {
  MatrixMaker make(entries, d);
  const int regime = shape.pick(11);
  const Rational large = power(Rational(10), 1 + shape.pick(8));
  const ExactMatrix common = regime >= 9 ? make.general() : make.zero();
  // The first two meet the theorems with equality, without which a bound 0.1% too good would pass.
  const std::vector<std::pair<const char*, std::function<ExactMatrix()>>> regimes{
      {"mu times the identity", [&] { return make.zero(); }},
      {"shared slowest direction", [&] { return make.diagonal(1); }},
      {"diagonal", [&] { return make.diagonal(0); }},
      {"symmetric", [&] { return make.semidefinite(0, d); }},
      {"general", [&] { return make.general(); }},
      {"saddle point", [&] { return make.saddle(); }},
      {"pure rotation", [&] { return make.skew(d, 0, std::min(large, Rational(100))); }},
      {"rotation-dominated", [&] { return make.general(1, large); }},
      {"ill-conditioned", [&] { return make.general(large * mu); }},
      {"identical", [&] { return ExactMatrix(common); }},
      {"nearly identical", [&] { return ExactMatrix(common + make.general() / large); }}};
  const auto& [name, next] = at(regimes, regime);
  GeneratedMatrices generated{{}, name};
  for (std::size_t i = 0; i < n; ++i) {
    generated.matrices.emplace_back(next() + ExactMatrix::Identity(d, d) * mu);
  }
  return generated;
}

}  // namespace proxcheck
