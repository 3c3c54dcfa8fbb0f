#pragma once

#include "oracle/arithmetic/real_algebra.hpp"

namespace proxcheck {

/// The points within Euclidean distance `radius` of a point that `center` encloses, with the
/// operations that the methods' rules use. A box of intervals grows whenever a step turns it. A
/// ball does not.
struct NormBall {
  using Scalar = Real;

  RealVector center;
  Real radius{};

  [[nodiscard]] Index size() const { return center.size(); }

  void setZero(Index size) {
    center.setZero(size);
    radius = 0;
  }

  NormBall& operator+=(const NormBall& other) {
    center += other.center;
    radius += other.radius;
    return *this;
  }
  NormBall& operator-=(const NormBall& other) {
    center -= other.center;
    radius += other.radius;
    return *this;
  }
  NormBall& operator*=(const Real& factor) {
    center *= factor;
    radius *= factor.sign() == 1 ? factor : abs(factor);
    return *this;
  }
  NormBall& operator/=(const Real& divisor) { return *this *= Real(1) / divisor; }

  friend NormBall operator+(const NormBall& a, NormBall b) { return std::move(b += a); }
  friend NormBall operator-(NormBall a, const NormBall& b) { return std::move(a -= b); }
  friend NormBall operator*(NormBall a, const Real& factor) { return std::move(a *= factor); }
  friend NormBall operator/(NormBall a, const Real& divisor) { return std::move(a /= divisor); }
};

}  // namespace proxcheck
