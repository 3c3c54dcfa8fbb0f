#include "oracle/verified/steps/contraction.hpp"

#include "oracle/arithmetic/spectrum.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck::verified {
namespace {

/// Gram and Schmidt's process, in the inner product of the form.
RealMatrix whitening_of(const RealMatrix& form) {
  const ArithmeticScope scope(kLadder[2]);
  RealMatrix basis = RealMatrix::Identity(form.rows(), form.cols());
  for (Index k = 0; k < form.rows(); ++k) {
    RealVector v = basis.col(k);
    for (Index j = 0; j < k; ++j)
      v -= basis.col(j) * dot(RealVector(basis.col(j)), product(form, v));
    const Real length2 = dot(v, product(form, v));
    if (length2.sign() != 1) throw Unproven("a factor for a V that is not definite");
    basis.col(k) = v / sqrt(length2);
  }
  return basis;
}

}  // namespace

Contraction::Contraction(std::shared_ptr<const AffineStep> step, RealMatrix form)
    : step_(std::move(step)),
      form_(std::move(form)),
      next_(step_->pull_back(form_)),
      whitening_(whitening_of(form_)) {}

RealMatrix Contraction::flat_margin(const Rational& factor) const {
  const ArithmeticScope exact(kLadder[2]);
  return form_ * Real(factor) - next_.flat;
}

Balls Contraction::margin(const Rational& factor) const {
  return kronecker(balls_of(flat_margin(factor)), Balls::identity(step_->dimension())) - next_.rest;
}

const Balls& Contraction::flat_directions() const {
  if (!flat_directions_) flat_directions_ = step_->flat_directions();
  return *flat_directions_;
}

const TopEigenpair& Contraction::top() const {
  if (top_) return *top_;
  const Balls change = kronecker(balls_of(whitening_), Balls::identity(step_->dimension()));
  top_ = top_eigenpair(transposed(change) * (-margin(1) * change));
  top_->vector = plain_product(change.middle, top_->vector);
  return *top_;
}

// A theorem's factor is often met exactly along the flat directions, where no rounding can prove
// it. The margin maps them to themselves. So fractions decide it there, and then anything may be
// added there to prove the rest.
Verdict Contraction::admits(const Rational& factor) const {
  const Balls whole = margin(factor);
  if (is_proven_definite(whole)) return Verdict::holds;
  const Balls& flat = flat_directions();
  if (flat.cols() > 0) {
    const Verdict along = is_semidefinite([&] { return dense_pencil(-flat_margin(factor)); }, 0);
    if (along != Verdict::holds) return along;
    const Index registers = form_.rows();
    Balls sizes(registers, registers);
    for (Index r = 0; r < registers; ++r) {
      const Index d = step_->dimension();
      sizes.set(r, r,
                whole.middle.diagonal().segment(r * d, d).mean() /
                    flat.middle.colwise().squaredNorm().mean());
    }
    if (is_proven_definite(whole + kronecker(sizes, flat * transposed(flat))))
      return Verdict::holds;
  }
  return sharp_excess().lower() > ball_of(Rational(factor - 1)).upper() ? Verdict::violated
                                                                        : Verdict::undecided;
}

Enclosure Contraction::sharp_factor() const {
  const ArithmeticScope scope(kLadder[2]);
  Enclosure sharp = Enclosure::of_nonnegative(real_of(sharp_excess()) + 1);
  // In a flat direction the error of x alone is scaled by this.
  const Real flat = next_.flat(0, 0) / form_(0, 0);
  if (!flat.is_exact() || flat.midpoint() < sharp.lower || flat_directions().cols() == 0)
    return sharp;
  sharp.lower = flat.midpoint();
  if (admits(sharp.lower) == Verdict::holds) sharp.upper = sharp.lower;
  return sharp;
}

std::optional<ExactVector> Contraction::error_above(const Rational& factor) const {
  constexpr int kMostPlaces = 16;
  const Balls whole = margin(factor);
  const Vector<double> direction = top().vector / top().vector.cwiseAbs().maxCoeff();
  for (int places = 1; places <= kMostPlaces && direction.allFinite(); places *= 2) {
    const Rational scale = power(Rational(10), places);
    ExactVector error = converted<Rational>(direction, [&](double entry) {
      return Rational(to_integer(to_rational(entry) * scale, Rounding::nearest)) / scale;
    });
    const Balls e = balls_of(error);
    if (dot(e, whole * e).upper() < 0) return error;
  }
  return std::nullopt;
}

}  // namespace proxcheck::verified
