#pragma once

#include "oracle/arithmetic/enclosure.hpp"
#include "oracle/arithmetic/real_algebra.hpp"
#include "oracle/verified/ball_matrix.hpp"

// Between the oracle's exact numbers and balls of doubles.
namespace proxcheck::verified {

/// The middle is within kEpsilon of the number's size, unless it underflows.
Ball ball_of(const Rational& x);
Ball ball_of(const Real& x);

template <class T, int kColumns>
Balls balls_of(const Eigen::Matrix<T, Eigen::Dynamic, kColumns>& a) {
  Balls balls(a.rows(), a.cols());
  for (Index i = 0; i < a.size(); ++i) balls.set(i, ball_of(a(i)));
  return balls;
}

/// Thrown where double is too short or too narrow for a proof. The exact route may still have one.
class Unproven : public WorkLimit {
 public:
  explicit Unproven(const std::string& what)
      : WorkLimit("double precision is not enough to prove " + what) {}
};

/// These throw Unproven for a ball that is not finite.
Real real_of(const Ball& x);
RealVector reals_of(const Balls& x);
Enclosure nonnegative_enclosure_of(const Ball& x);

}  // namespace proxcheck::verified
