#include "oracle/arithmetic/real.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <utility>

#include "oracle/arithmetic/ball_kernels.hpp"
#include "oracle/arithmetic/flint.hpp"
#include "oracle/arithmetic/unknowns.hpp"
#include "src/interruption.hpp"

namespace proxcheck {
namespace {

thread_local Arithmetic arithmetic{.work = std::numeric_limits<std::int64_t>::max()};

/// FLINT caches integers for each thread, and frees them only when asked.
struct ThreadCaches {
  ~ThreadCaches() { flint_cleanup(); }
};

void spend(std::int64_t work) {
  constexpr int kBitsBetweenChecks = 14;
  const std::int64_t before = std::exchange(arithmetic.work, arithmetic.work - work);
  if (((before ^ arithmetic.work) >> kBitsBetweenChecks) != 0) InterruptionScope::check();
  if (arithmetic.work < 0) throw WorkLimit("the work limit was reached");
}

/// Charges for one operation on balls, and returns its precision.
long ball_operation() {
  const long limbs = arithmetic.precision / 64;
  spend(1 + limbs / 3 + limbs * limbs / 64);
  return arithmetic.precision;
}

/// An end of a ball as a fraction. One too small to write out is moved to ±2^−limit or to 0.
Rational fraction_of(const arf_t end, Rounding rounding) {
  constexpr long kLargestBinaryExponent = 1L << 22;
  if (arf_is_finite(end) == 0 || arf_cmpabs_2exp_si(end, kLargestBinaryExponent) > 0) {
    throw Imprecise("an enclosure is not finite");
  }
  if (arf_cmpabs_2exp_si(end, -kLargestBinaryExponent) < 0) {
    const int sign = arf_sgn(end);
    const bool outward = rounding == (sign > 0 ? Rounding::up : Rounding::down);
    return outward ? sign * power(Rational(2), -kLargestBinaryExponent) : Rational(0);
  }
  Rational result;
  fmpq_t value;
  fmpq_init(value);
  arf_get_fmpq(value, end);
  fmpq_get_mpq(result.backend().data(), value);
  fmpq_clear(value);
  return result;
}

}  // namespace

ArithmeticScope::ArithmeticScope(const Arithmetic& chosen)
    : outer_(std::exchange(arithmetic, chosen)) {
  thread_local const ThreadCaches caches;
}
ArithmeticScope::~ArithmeticScope() { arithmetic = outer_; }
const Arithmetic& current_arithmetic() { return arithmetic; }

struct RealAccess {
  static_assert(sizeof(arb_struct) <= sizeof(Real::storage_));

  static fmpq* fraction(Real& x) { return reinterpret_cast<fmpq*>(x.storage_.data()); }
  static const fmpq* fraction(const Real& x) {
    return reinterpret_cast<const fmpq*>(x.storage_.data());
  }

  /// The ball of x, which it first becomes if it was exact.
  static arb_ptr ball(Real& x) {
    x.require_number();
    auto* const slot = reinterpret_cast<arb_ptr>(x.storage_.data());
    if (x.exact_) {
      fmpq value = *fraction(x);
      arb_init(slot);
      arb_set_fmpq(slot, &value, arithmetic.precision);
      fmpq_clear(&value);
      x.exact_ = false;
    }
    return slot;
  }

  /// For an x that is not exact.
  static arb_srcptr own_ball(const Real& x) {
    return reinterpret_cast<arb_srcptr>(x.storage_.data());
  }

  /// A ball around x, made in `spare` if x is exact.
  static arb_srcptr ball(const Real& x, Real& spare) {
    if (!x.is_exact()) return own_ball(x);
    arb_set_fmpq(ball(spare), fraction(x), arithmetic.precision);
    return ball(spare);
  }

  static long bits(const Real& x) {
    return static_cast<long>(fmpz_bits(fmpq_numref(fraction(x))) +
                             fmpz_bits(fmpq_denref(fraction(x))));
  }

  static bool is_ball(const Real& x) { return !x.exact_; }
  static bool has_symbol(const Real& a, const Real& b) { return (a.symbol_ | b.symbol_) != 0; }
  static bool is_one(const Real& x) { return x.exact_ && fmpq_is_one(fraction(x)) != 0; }

  template <class OnFractions, class OnBalls>
  static Real& combine(Real& a, const Real& b, OnFractions on_fractions, OnBalls on_balls) {
    if (a.exact_ && b.exact_ && bits(a) + bits(b) <= arithmetic.exact_bits) {
      const long limbs = (bits(a) + bits(b)) / 64;
      spend(1 + 3 * limbs + limbs * limbs / 32);
      on_fractions(fraction(a), fraction(a), fraction(b));
      return a;
    }
    Real spare;
    arb_ptr left = ball(a);
    on_balls(left, left, ball(b, spare), ball_operation());
    return a;
  }

  template <class OnBall>
  static Real apply(Real x, OnBall on_ball) {
    on_ball(ball(x), ball(x), ball_operation());
    return x;
  }

  static Rational end(const Real& x, Rounding side) {
    if (x.is_exact()) {
      Rational value;
      fmpq_get_mpq(value.backend().data(), fraction(x));
      return value;
    }
    if (!x.is_finite()) throw Imprecise("an enclosure is not finite");
    Real copy = x;
    arf_ptr middle = arb_midref(ball(copy));
    const long precision = std::max<long>(arf_bits(middle), arithmetic.precision) + 32;
    if (side == Rounding::down) arb_get_lbound_arf(middle, own_ball(x), precision);
    if (side == Rounding::up) arb_get_ubound_arf(middle, own_ball(x), precision);
    return fraction_of(middle, side);
  }
};

Real::Real() noexcept : storage_{} { fmpq_init(RealAccess::fraction(*this)); }

Real::Real(const Rational& value) : Real() {
  fmpq_set_mpq(RealAccess::fraction(*this), value.backend().data());
}

Real::Real(const Real& other) : Real() { *this = other; }
Real::Real(Real&& other) noexcept : Real() { *this = std::move(other); }

Real& Real::operator=(const Real& other) {
  if (this == &other) return *this;
  if (other.exact_) {
    if (!exact_) *this = Real();
    fmpq_set(RealAccess::fraction(*this), RealAccess::fraction(other));
    symbol_ = other.symbol_;
    return *this;
  }
  symbol_ = 0;
  if (exact_) {
    fmpq_clear(RealAccess::fraction(*this));
    exact_ = false;
    arb_init(RealAccess::ball(*this));
  }
  arb_set(RealAccess::ball(*this), RealAccess::own_ball(other));
  return *this;
}

// FLINT's numbers hold no pointers into themselves, so their bytes may be moved.
Real& Real::operator=(Real&& other) noexcept {
  std::swap(storage_, other.storage_);
  std::swap(exact_, other.exact_);
  std::swap(symbol_, other.symbol_);
  return *this;
}

Real::~Real() {
  if (exact_) {
    fmpq_clear(RealAccess::fraction(*this));
  } else {
    arb_clear(RealAccess::ball(*this));
  }
}

void Real::set_whole(long value) { fmpz_set_si(fmpq_numref(RealAccess::fraction(*this)), value); }

void Real::refuse_symbol() { Unknowns::refuse("it looks at the value of a coordinate"); }

Real Real::from_double(double value) {
  Real x;
  if (value != 0) arb_set_d(RealAccess::ball(x), value);
  return x;
}

Real Real::hull(const Real& a, const Real& b) {
  if (a.exact_ && b.exact_ && equal(a, b) == Verdict::holds) return a;
  Real result = a;
  Real spare;
  arb_ptr ball = RealAccess::ball(result);
  arb_union(ball, ball, RealAccess::ball(b, spare), ball_operation());
  return result;
}

// Zeros and ones are passed through, so that a long fraction is not rounded for nothing.
// These are flattened, since the tests before each operation cost as much as a call.
[[gnu::flatten]] Real& Real::operator+=(const Real& other) {
  if (RealAccess::has_symbol(*this, other)) return *this = Unknowns::sum(*this, other);
  if (other.is_zero()) return *this;
  return is_zero() ? *this = other : RealAccess::combine(*this, other, fmpq_add, arb_add);
}

[[gnu::flatten]] Real& Real::operator-=(const Real& other) {
  if (RealAccess::has_symbol(*this, other)) return *this += -other;
  if (other.is_zero()) return *this;
  if (exact_ && other.exact_ &&
      fmpq_equal(RealAccess::fraction(*this), RealAccess::fraction(other)) != 0) {
    return *this = Real();
  }
  return is_zero() ? *this = -other : RealAccess::combine(*this, other, fmpq_sub, arb_sub);
}

[[gnu::flatten]] Real& Real::operator*=(const Real& other) {
  if (RealAccess::has_symbol(*this, other)) return *this = Unknowns::product(*this, other);
  if (is_zero() || RealAccess::is_one(other)) return *this;
  if (other.is_zero() || RealAccess::is_one(*this)) return *this = other;
  return RealAccess::combine(*this, other, fmpq_mul, arb_mul);
}

Real& Real::operator/=(const Real& other) {
  if (symbol_ != 0) return *this *= 1 / other;
  if (other.sign().value_or(0) == 0) {
    arb_indeterminate(RealAccess::ball(*this));
    return *this;
  }
  if (is_zero() || RealAccess::is_one(other)) return *this;
  return RealAccess::combine(*this, other, fmpq_div, arb_div);
}

[[gnu::flatten]] void Real::add_product(const Real& a, const Real& b) {
  if (!exact_ && !a.exact_ && !b.exact_) {
    arb_addmul(RealAccess::ball(*this), RealAccess::own_ball(a), RealAccess::own_ball(b),
               ball_operation());
  } else if (RealAccess::has_symbol(a, b) || (!a.is_zero() && !b.is_zero())) {
    *this += a * b;
  }
}

Real operator-(Real a) {
  if (a.symbol_ != 0) return a * -1;
  if (a.exact_) {
    fmpq_neg(RealAccess::fraction(a), RealAccess::fraction(a));
  } else {
    arb_neg(RealAccess::ball(a), RealAccess::ball(a));
  }
  return a;
}

Real sqrt(const Real& a) {
  if (a.is_exact()) {
    Real root = a;
    fmpz* top = fmpq_numref(RealAccess::fraction(root));
    fmpz* bottom = fmpq_denref(RealAccess::fraction(root));
    if (fmpz_is_square(top) != 0 && fmpz_is_square(bottom) != 0) {
      fmpz_sqrt(top, top);
      fmpz_sqrt(bottom, bottom);
      return root;
    }
  }
  return RealAccess::apply(a, arb_sqrtpos);
}

Real exp(const Real& a) { return a.is_zero() ? Real(1) : RealAccess::apply(a, arb_exp); }
Real log(const Real& a) { return RealAccess::is_one(a) ? Real() : RealAccess::apply(a, arb_log); }

Real max(const Real& a, const Real& b) {
  if (at_most(a, b) == Verdict::holds) return b;
  if (at_most(b, a) == Verdict::holds) return a;
  Real result = a;
  return RealAccess::combine(
      result, b, [](auto...) {}, arb_max);
}

bool Real::is_zero() const {
  return is_exact() ? fmpq_is_zero(RealAccess::fraction(*this)) != 0
                    : arb_is_zero(RealAccess::own_ball(*this)) != 0;
}

bool Real::is_finite() const {
  return is_exact() || arb_is_finite(RealAccess::own_ball(*this)) != 0;
}

std::optional<int> Real::sign() const {
  if (is_exact()) return fmpq_sgn(RealAccess::fraction(*this));
  if (is_zero()) return 0;
  const int certain = arb_sgn_nonzero(RealAccess::own_ball(*this));
  return certain == 0 ? std::nullopt : std::optional(certain);
}

Verdict Real::is_nonnegative() const {
  if (const auto known = sign()) return verdict_of(*known >= 0);
  return arb_is_nonnegative(RealAccess::own_ball(*this)) != 0 ? Verdict::holds : Verdict::undecided;
}

Rational Real::lower() const { return RealAccess::end(*this, Rounding::down); }
Rational Real::upper() const { return RealAccess::end(*this, Rounding::up); }
Rational Real::midpoint() const { return RealAccess::end(*this, Rounding::nearest); }

double Real::approximate() const {
  Real spare;
  return arf_get_d(arb_midref(RealAccess::ball(*this, spare)), ARF_RND_NEAR);
}

double Real::log2_size() const {
  Real spare;
  const arf_srcptr middle = arb_midref(RealAccess::ball(*this, spare));
  if (arf_is_special(middle) != 0) return -std::numeric_limits<double>::infinity();
  return fmpz_get_d(ARF_EXPREF(middle));
}

Real Real::without_radius() const {
  Real x = *this;
  if (!is_zero()) mag_zero(arb_radref(RealAccess::ball(x)));
  return x;
}

bool Real::has_digits(int digits) const {
  return is_exact() || arb_rel_accuracy_bits(RealAccess::own_ball(*this)) > digits * 10 / 3 + 1;
}

Real Real::widened(const Real& radius) const {
  Real x = *this;
  Real spare;
  if (!radius.is_zero()) arb_add_error(RealAccess::ball(x), RealAccess::ball(radius, spare));
  return x;
}

Real raised(Real base, std::uint64_t exponent) {
  Real result = 1;
  for (; exponent != 0; exponent /= 2) {
    if (exponent % 2 == 1) result *= base;
    if (exponent > 1) base *= Real(base);
  }
  return result;
}

Verdict at_most(const Real& a, const Real& b) {
  if (a.is_exact() && b.is_exact()) {
    return verdict_of(fmpq_cmp(RealAccess::fraction(a), RealAccess::fraction(b)) <= 0);
  }
  return (b - a).is_nonnegative();
}

void add_dot(Real& sum, Strided a, Strided b, Index count) {
  constexpr std::size_t kBatch = 64;
  std::array<arb_struct, kBatch> left;  // shallow copies, since Arb wants its balls side by side
  std::array<arb_struct, kBatch> right;
  for (Index k = 0; k < count;) {
    std::size_t held = 0;
    for (; k < count && held < kBatch; ++k) {
      const Real& x = a.first[k * a.stride];
      const Real& y = b.first[k * b.stride];
      if (!RealAccess::is_ball(x) || !RealAccess::is_ball(y)) {
        sum.add_product(x, y);
        continue;
      }
      if (held % 2 == 0) ball_operation();
      left[held] = *RealAccess::own_ball(x);
      right[held++] = *RealAccess::own_ball(y);
    }
    if (held == 0) continue;
    arb_ptr total = RealAccess::ball(sum);
    arb_dot(total, total, 0, left.data(), 1, right.data(), 1, static_cast<long>(held),
            arithmetic.precision);
  }
}

bool is_identical(const RealVector& a, const RealVector& b) {
  return std::ranges::equal(a, b, [](const Real& x, const Real& y) {
    if (RealAccess::has_symbol(x, y) || x.is_exact() != y.is_exact()) return false;
    return x.is_exact() ? fmpq_equal(RealAccess::fraction(x), RealAccess::fraction(y)) != 0
                        : arb_equal(RealAccess::own_ball(x), RealAccess::own_ball(y)) != 0;
  });
}

Real take_radius(RealVector& x) {
  Real distance;
  for (Real& entry : x) {
    if (entry.is_exact() && RealAccess::bits(entry) <= std::max(arithmetic.exact_bits, 1L))
      continue;
    mag_ptr radius = arb_radref(RealAccess::ball(entry));
    mag_ptr squares = arb_radref(RealAccess::ball(distance));
    mag_addmul(squares, radius, radius);
    mag_zero(radius);
  }
  if (distance.is_exact()) return distance;
  arb_ptr ball = RealAccess::ball(distance);
  mag_sqrt(arb_radref(ball), arb_radref(ball));
  arf_set_mag(arb_midref(ball), arb_radref(ball));
  mag_zero(arb_radref(ball));
  return distance;
}

Real ScalarTraits<Real>::indicator(const Real& x) {
  const Verdict positive = below(0, x);
  if (positive == Verdict::undecided) return Real::hull(0, 1);
  return positive == Verdict::holds ? 1 : 0;
}

double ScalarTraits<Real>::pivot_quality(const Real& x) {
  constexpr double kAboveZero = 1e12;  // beyond any exponent that the work limit allows
  return x.sign().value_or(0) == 0 ? 0 : kAboveZero + x.log2_size();
}

Real ScalarTraits<Real>::sigmoid(const Real& x) { return Real(1) / (exp(-x) + 1); }

}  // namespace proxcheck
