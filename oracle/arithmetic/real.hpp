#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "oracle/arithmetic/arithmetic.hpp"
#include "src/multiprecision/rational.hpp"

namespace proxcheck {

/// A real number, known either exactly as a fraction or within a proven enclosure (an Arb ball).
/// Fractions stay exact until they outgrow the thread's Arithmetic, so one routine serves as both
/// the interval filter and the exact decision. There is no `<`: a comparison has three outcomes.
///
/// It can also stand for an unknown, on which only linear arithmetic works: see `Unknowns`.
class Real {
 public:
  Real() noexcept;
  Real(const Rational& value);  // NOLINT(google-explicit-constructor): it loses nothing
  template <std::integral Whole>
  Real(Whole value) : Real() {  // NOLINT(google-explicit-constructor)
    set_whole(static_cast<long>(value));
  }
  Real(const Real& other);
  Real(Real&& other) noexcept;
  Real& operator=(const Real& other);
  Real& operator=(Real&& other) noexcept;
  ~Real();

  static Real from_double(double value);

  /// Encloses both numbers and everything between them.
  static Real hull(const Real& a, const Real& b);

  Real& operator+=(const Real& other);
  Real& operator-=(const Real& other);
  Real& operator*=(const Real& other);
  /// A divisor that may be zero gives the whole line.
  Real& operator/=(const Real& other);
  void add_product(const Real& a, const Real& b);

  friend Real operator-(Real a);
  friend Real operator+(Real a, const Real& b) { return std::move(a += b); }
  friend Real operator-(Real a, const Real& b) { return std::move(a -= b); }
  friend Real operator*(Real a, const Real& b) { return std::move(a *= b); }
  friend Real operator/(Real a, const Real& b) { return std::move(a /= b); }

  /// For a number known not to be negative, though its enclosure may reach below zero.
  friend Real sqrt(const Real& a);
  friend Real exp(const Real& a);
  friend Real log(const Real& a);
  friend Real max(const Real& a, const Real& b);

  [[nodiscard]] bool is_exact() const {
    require_number();
    return exact_;
  }
  [[nodiscard]] bool is_zero() const;
  [[nodiscard]] bool is_finite() const;

  /// −1, 0 or 1, if that is certain.
  [[nodiscard]] std::optional<int> sign() const;

  /// Holds if the number is certainly at least 0, violated if it is certainly below.
  [[nodiscard]] Verdict is_nonnegative() const;

  /// These throw Imprecise if the enclosure is not finite. For an exact number all are its value.
  [[nodiscard]] Rational lower() const;
  [[nodiscard]] Rational upper() const;
  [[nodiscard]] Rational midpoint() const;

  /// For estimates and display. No verdict may rest on these three.
  [[nodiscard]] double approximate() const;
  [[nodiscard]] double log2_size() const;
  [[nodiscard]] Real without_radius() const;

  /// True if the width is at most 10^−digits of the size.
  [[nodiscard]] bool has_digits(int digits) const;

  /// Encloses everything within `radius` of this number.
  [[nodiscard]] Real widened(const Real& radius) const;

 private:
  friend struct RealAccess;
  friend class Unknowns;
  void set_whole(long value);

  void require_number() const {
    if (symbol_ != 0) [[unlikely]]
      refuse_symbol();
  }
  [[noreturn]] static void refuse_symbol();

  // An fmpq or an arb_struct, so that FLINT's headers stay in one file.
  alignas(std::max_align_t) std::array<std::byte, 48> storage_;
  bool exact_ = true;
  std::uint64_t symbol_ = 0;  ///< 0 for a number
};

inline void accumulate(Real& sum, const Real& a, const Real& b) { sum.add_product(a, b); }
inline Real min(const Real& a, const Real& b) { return -max(-a, -b); }
inline Real abs(const Real& a) { return max(a, -a); }
Real raised(Real base, std::uint64_t exponent);

Verdict at_most(const Real& a, const Real& b);
inline Verdict below(const Real& a, const Real& b) { return negated(at_most(b, a)); }
inline Verdict equal(const Real& a, const Real& b) { return both(at_most(a, b), at_most(b, a)); }

template <>
struct ScalarTraits<Real> {
  static constexpr bool kRounds = false;

  static bool certainly_less(const Real& a, const Real& b) { return below(a, b) == Verdict::holds; }
  static Real indicator(const Real& x);
  static double pivot_quality(const Real& x);
  static Real sigmoid(const Real& x);
};

namespace terms {
/// How a listed term answers in this scalar.
Vector<Real> unrounded(const Evaluator& evaluator, Ask ask, const Vector<Real>& x,
                       const Real& step);
}  // namespace terms

}  // namespace proxcheck

template <>
struct Eigen::NumTraits<proxcheck::Real> : GenericNumTraits<proxcheck::Real> {
  enum { IsSigned = 1, RequireInitialization = 1, ReadCost = 8, AddCost = 100, MulCost = 100 };
};

template <>
void proxcheck::add_product(const Matrix<Real>& a, const Vector<Real>& x, Vector<Real>& out);
