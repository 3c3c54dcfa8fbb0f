#pragma once

#include <bit>
#include <compare>
#include <concepts>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <utility>

#include <Eigen/Core>

namespace proxcheck::judge {

/// The x87's 80-bit numbers, for processors that lack them. + − × ÷ and √ give the x87's bits,
/// except that results below 2⁻¹⁶³⁸² become zero. Boost's cpp_bin_float takes twice as long.
class Extended {
 public:
  static constexpr int kBits = 64;
  static constexpr int kLeastExponent = -16382;
  static constexpr int kGreatestExponent = 16383;

  constexpr Extended() = default;

  // NOLINTBEGIN(google-explicit-constructor): it stands in for a built-in type
  template <std::integral Whole>
  constexpr Extended(Whole x) : Extended(rounded(x < 0, x < 0 ? -Product(x) : Product(x), 0)) {}

  constexpr Extended(double x) {
    const auto bits = std::bit_cast<std::uint64_t>(x);
    const auto field = static_cast<int>((bits << 1U) >> 53U);
    const std::uint64_t fraction = bits << 12U >> 12U;
    const bool negative = (bits & kTopBit) != 0;
    if (field == 0x7ff) {
      *this = {negative, fraction == 0 ? kTopBit : 0, kNotFinite};
    } else if (field == 0) {
      *this = rounded(negative, fraction, -1074);
    } else {
      *this = {negative, kTopBit | fraction << 11U, field - 1023};
    }
  }
  // NOLINTEND(google-explicit-constructor)

  explicit operator double() const;
  explicit operator float() const;
  template <std::integral Whole>
  requires(!std::same_as<Whole, bool>) explicit operator Whole() const {
    return static_cast<Whole>(truncated());
  }

  friend constexpr Extended operator-(Extended x) {
    x.negative_ = !x.negative_;
    return x;
  }

  friend constexpr Extended operator+(Extended a, Extended b) {
    if (a.size() < b.size()) std::swap(a, b);
    if (!a.is_regular()) return a.kind() + b.kind();
    const int gap = a.exponent_ - b.exponent_;
    if (gap > kBits + 1) return a;
    const Product large = Product(a.mantissa_) << 63U;
    const Product whole = Product(b.mantissa_) << 63U;
    Product small = whole >> gap;
    if (gap >= kBits && small << gap != whole) small |= 1U;  // so that a near tie is no tie
    const Product sum = a.negative_ == b.negative_ ? large + small : large - small;
    return rounded(a.negative_ && sum != 0, sum, a.exponent_ - 126);
  }

  friend constexpr Extended operator-(Extended a, Extended b) { return a + -b; }

  friend constexpr Extended operator*(Extended a, Extended b) {
    if (!a.is_regular() || !b.is_regular()) return a.kind() * b.kind();
    return rounded(a.negative_ != b.negative_, Product(a.mantissa_) * b.mantissa_,
                   a.exponent_ + b.exponent_ - 126);
  }

  friend constexpr Extended operator/(Extended a, Extended b) {
    if (!a.is_regular() || !b.is_regular()) return a.kind() / b.kind();
    const int shift = a.mantissa_ < b.mantissa_ ? kBits : kBits - 1;
    const Product top = Product(a.mantissa_) << shift;
    const Product quotient = top / b.mantissa_;  // has 64 bits, and is never a tie
    const bool up = 2 * (top - quotient * b.mantissa_) > b.mantissa_;
    return rounded(a.negative_ != b.negative_, quotient + (up ? 1 : 0),
                   a.exponent_ - b.exponent_ - shift);
  }

  constexpr Extended& operator+=(Extended x) { return *this = *this + x; }
  constexpr Extended& operator-=(Extended x) { return *this = *this - x; }
  constexpr Extended& operator*=(Extended x) { return *this = *this * x; }
  constexpr Extended& operator/=(Extended x) { return *this = *this / x; }

  friend constexpr std::partial_ordering operator<=>(Extended a, Extended b) {
    if (isnan(a) || isnan(b)) return std::partial_ordering::unordered;
    return a.rank() <=> b.rank();
  }
  friend constexpr bool operator==(Extended a, Extended b) { return std::is_eq(a <=> b); }

  friend constexpr bool isfinite(Extended x) { return x.exponent_ != kNotFinite; }
  friend constexpr bool isinf(Extended x) { return !isfinite(x) && x.mantissa_ != 0; }
  friend constexpr bool isnan(Extended x) { return !isfinite(x) && x.mantissa_ == 0; }
  friend constexpr Extended abs(Extended x) { return {false, x.mantissa_, x.exponent_}; }

  friend constexpr Extended ldexp(Extended x, int exponent) {
    return x.is_regular() ? rounded(x.negative_, x.mantissa_, x.exponent_ - 63L + exponent) : x;
  }
  friend constexpr Extended frexp(Extended x, int* exponent) {
    *exponent = x.is_regular() ? x.exponent_ + 1 : 0;
    return ldexp(x, -*exponent);
  }

  // MPFR rounds these correctly.
  friend Extended sqrt(Extended x);
  friend Extended exp(Extended x);
  friend Extended log(Extended x);
  friend Extended floor(Extended x);
  friend Extended round(Extended x);
  friend Extended pow(Extended base, Extended exponent);

 private:
  using Product = __uint128_t;
  class AsMpfr;

  static constexpr std::uint64_t kTopBit = std::uint64_t{1} << 63U;
  static constexpr int kZero = kLeastExponent - 2 * kBits;  ///< too far below to change a sum
  static constexpr int kNotFinite = kGreatestExponent + 1;

  constexpr Extended(bool negative, std::uint64_t mantissa, int exponent)
      : mantissa_(mantissa), exponent_(exponent), negative_(negative) {}

  /// ±value·2^scale, to nearest with ties to even.
  static constexpr Extended rounded(bool negative, Product value, long scale) {
    if (value == 0) return {negative, 0, kZero};
    const auto high = static_cast<std::uint64_t>(value >> kBits);
    const int zeros = high != 0 ? std::countl_zero(high)
                                : kBits + std::countl_zero(static_cast<std::uint64_t>(value));
    value <<= zeros;
    long exponent = scale + 127 - zeros;
    auto mantissa = static_cast<std::uint64_t>(value >> kBits);
    mantissa += static_cast<std::uint64_t>(value) > kTopBit - (mantissa & 1U) ? 1U : 0U;
    if (mantissa == 0) {
      mantissa = kTopBit;
      ++exponent;
    }
    if (exponent < kLeastExponent) return {negative, 0, kZero};
    if (exponent > kGreatestExponent) return {negative, kTopBit, kNotFinite};
    return {negative, mantissa, static_cast<int>(exponent)};
  }

  [[nodiscard]] constexpr bool is_regular() const { return mantissa_ != 0 && isfinite(*this); }

  /// ±0, ±1, ±∞ or NaN. Beside zero, ∞ or NaN, a regular number acts as its sign does.
  [[nodiscard]] constexpr double kind() const {
    using Double = std::numeric_limits<double>;
    if (isnan(*this)) return Double::quiet_NaN();
    const double size = isinf(*this) ? Double::infinity() : mantissa_ != 0 ? 1 : 0;
    return negative_ ? -size : size;
  }

  // Integers in the order of |x|, and of x.
  [[nodiscard]] constexpr __int128_t size() const {
    return __int128_t{exponent_ - kZero} << kBits | mantissa_;
  }
  [[nodiscard]] constexpr __int128_t rank() const { return negative_ ? -size() : size(); }

  [[nodiscard]] long truncated() const;

  std::uint64_t mantissa_ = 0;  ///< |x| = mantissa·2^(exponent − 63), with the top bit set
  int exponent_ = kZero;
  bool negative_ = false;
};

/// fmt prints it as a double.
inline double format_as(Extended x) { return static_cast<double>(x); }

}  // namespace proxcheck::judge

template <>
struct std::numeric_limits<proxcheck::judge::Extended> : std::numeric_limits<double> {
  using Extended = proxcheck::judge::Extended;

  static constexpr bool is_iec559 = false;
  static constexpr int digits = Extended::kBits;
  static constexpr int digits10 = 18;
  static constexpr int max_digits10 = 21;
  static constexpr int min_exponent = Extended::kLeastExponent + 1;
  static constexpr int max_exponent = Extended::kGreatestExponent + 1;
  static constexpr int min_exponent10 = -4931;
  static constexpr int max_exponent10 = 4932;

  static constexpr Extended min() { return ldexp(Extended(1), Extended::kLeastExponent); }
  static constexpr Extended max() { return ldexp(Extended(UINT64_MAX), max_exponent - digits); }
  static constexpr Extended lowest() { return -max(); }
  static constexpr Extended denorm_min() { return min(); }
  static constexpr Extended epsilon() { return 0x1p-63; }
  static constexpr Extended infinity() { return numeric_limits<double>::infinity(); }
  static constexpr Extended quiet_NaN() { return numeric_limits<double>::quiet_NaN(); }
};

template <>
struct Eigen::NumTraits<proxcheck::judge::Extended>
    : Eigen::GenericNumTraits<proxcheck::judge::Extended> {
  static constexpr proxcheck::judge::Extended dummy_precision() { return 1e-15; }
};
