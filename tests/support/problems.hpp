#pragma once

#include <initializer_list>

#include "src/multiprecision/instance.hpp"
#include "src/multiprecision/number_text.hpp"

// Small exact problems for tests.
namespace proxcheck::test {

inline Rational q(const char* text) { return parse_number(text); }

inline ExactVector point(std::initializer_list<Rational> entries) {
  ExactVector v(std::ssize(entries));
  std::copy(entries.begin(), entries.end(), v.begin());
  return v;
}

/// x ↦ slope·x + offset.
inline Operator<Rational> line(const Rational& slope, const Rational& offset = 0) {
  return affine_operator<Rational>(ExactMatrix::Constant(1, 1, slope), point({offset}));
}

inline Operator<Rational> with_abs(Operator<Rational> op, const Rational& weight,
                                   const ExactVector& center) {
  op.abs.push_back({weight, center});
  return op;
}

inline Operator<Rational> with_loss(Operator<Rational> op, LossKind kind,
                                    const ExactVector& features, const Rational& label) {
  op.loss = {kind, {}, label};
  for (Index j = 0; j < features.size(); ++j) op.loss->features.push_back({j, features[j]});
  return op;
}

inline std::shared_ptr<const Problem> problem_of(std::vector<Operator<Rational>> operators) {
  return std::make_shared<const Problem>(uniform_sum(std::move(operators)));
}

/// A whole number from −largest to largest.
inline Rational any_whole(RandomStream& random, long largest) {
  return static_cast<long>(random.below(static_cast<std::size_t>(2 * largest + 1))) - largest;
}

inline ExactVector any_point(RandomStream& random, Index d, long largest = 3) {
  ExactVector v(d);
  for (Rational& entry : v) entry = any_whole(random, largest);
  return v;
}

/// Strongly monotone and far from symmetric. Whole numbers make ties at the kinks common.
inline Operator<Rational> any_kinked_operator(RandomStream& random, Index d) {
  ExactMatrix matrix = ExactMatrix::Identity(d, d);
  for (Index i = 0; i < d; ++i) {
    for (Index j = 0; j < i; ++j) matrix(j, i) = -(matrix(i, j) = any_whole(random, 6));
  }
  Operator<Rational> op = affine_operator(std::move(matrix), any_point(random, d));
  for (std::size_t terms = random.below(3); terms > 0; --terms) {
    op.abs.push_back({1 + random.below(3), any_point(random, d, 1)});
  }
  if (random.below(2) == 0) op.box.assign(static_cast<std::size_t>(d), {Rational(-1), Rational(2)});
  if (random.below(3) == 0) return op;
  const LossKind kind = random.below(3) == 0 ? LossKind::squared : LossKind::hinge;
  return with_loss(std::move(op), kind, any_point(random, d, 2), 1);
}

}  // namespace proxcheck::test
