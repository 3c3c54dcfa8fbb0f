#pragma once

#include <array>
#include <cstddef>

#include "src/linear_algebra.hpp"

namespace proxcheck {

/// The doubles of one vector register.
struct TwoLanes {
  using Vector = double __attribute__((vector_size(16)));
  Vector values;
};
struct alignas(32) FourLanes {
  using Vector = double __attribute__((vector_size(32)));
  Vector values;
};

/// Up to Size doubles, padded with zeros, with the operations that the methods' rules use.
/// Eigen fixes its instructions when a file is compiled. These follow the function that they are
/// inlined into, so one binary can hold several versions.
template <class Lanes, Index Size>
class alignas(64) PackedPoint {
 public:
  using Scalar = double;

  PackedPoint() = default;
  ~PackedPoint() = default;
  explicit PackedPoint(const Vector<double>& x) {
    for (Index j = 0; j < x.size(); ++j) at(registers_, j / kWidth).values[j % kWidth] = x[j];
  }

  // The compiler's own copy moves half a register at a time, which stalls the next load.
  PackedPoint(const PackedPoint& other) { *this = other; }
  PackedPoint& operator=(const PackedPoint& other) {  // NOLINT(bugprone-unhandled-self-assignment)
    update([&](Values& own, std::size_t r) { own = other.registers_[r].values; });
    return *this;
  }

  static constexpr Index size() { return Size; }
  double operator[](Index j) const { return reinterpret_cast<const double*>(&registers_)[j]; }

  void setZero(Index /*size*/) {
    update([](Values& own, std::size_t /*r*/) { own = Values{}; });
  }
  PackedPoint& operator+=(const PackedPoint& other) {
    return update([&](Values& own, std::size_t r) { own += other.registers_[r].values; });
  }
  PackedPoint& operator-=(const PackedPoint& other) {
    return update([&](Values& own, std::size_t r) { own -= other.registers_[r].values; });
  }
  PackedPoint& operator*=(double factor) {
    return update([&](Values& own, std::size_t /*r*/) { own *= factor; });
  }
  PackedPoint& operator/=(double divisor) {
    return update([&](Values& own, std::size_t /*r*/) { own /= divisor; });
  }

  PackedPoint operator+(const PackedPoint& other) const { return PackedPoint(*this) += other; }
  PackedPoint operator-(const PackedPoint& other) const { return PackedPoint(*this) -= other; }
  PackedPoint operator*(double factor) const { return PackedPoint(*this) *= factor; }
  PackedPoint operator/(double divisor) const { return PackedPoint(*this) /= divisor; }

 private:
  using Values = typename Lanes::Vector;
  static constexpr Index kWidth = sizeof(Lanes) / sizeof(double);
  static_assert(Size % kWidth == 0);

  template <class Change>
  PackedPoint& update(const Change& change) {
#pragma GCC unroll 8
    for (std::size_t r = 0; r < Size / kWidth; ++r) change(registers_[r].values, r);
    return *this;
  }

  std::array<Lanes, Size / kWidth> registers_{};
};

}  // namespace proxcheck
