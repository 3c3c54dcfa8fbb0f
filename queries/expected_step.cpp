#include "queries/expected_step.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace proxcheck {
namespace {

constexpr std::size_t kBitsOfFullFractions = std::size_t{1} << 28U;
constexpr long kKeptDigits = 48;
constexpr long kPlainRange = 100;

void intersect(std::optional<Enclosure>& known, const Enclosure& found) {
  known = known
              ? Enclosure{std::max(known->lower, found.lower), std::min(known->upper, found.upper)}
              : found;
}

/// Rounded outwards, to about kKeptDigits.
ScaledEnclosure shortened(const Real& value) {
  const double digits = abs(value).log2_size() * std::numbers::ln2 / std::numbers::ln10;
  if (!value.is_finite() || !(std::abs(digits) < 1e15))
    throw Imprecise("an enclosure is not finite");
  const long exponent = static_cast<long>(digits) - kKeptDigits;
  const ArithmeticScope scope({.precision = 320, .exact_bits = 0});
  const Real unit = raised(10, static_cast<std::uint64_t>(std::abs(exponent)));
  const auto [lower, upper] = Enclosure::of_nonnegative(exponent < 0 ? value * unit : value / unit);
  return {to_integer(lower, Rounding::down), to_integer(upper, Rounding::up), exponent};
}

bool is_shown_exactly(const Real& value) {
  return value.is_zero() ||
         (value.is_exact() && bit_size(value.midpoint()) <= kLongestShownFraction);
}

Rational relative_width(const ScaledEnclosure& value) {
  return Rational(value.upper - value.lower) / Rational(value.upper + 1);
}

}  // namespace

bool ExpectedStep::has(const ExpectedColumn& column) const {
  return this->*column.plain || this->*column.scaled;
}

void ExpectedStep::set_below_bound(const ExpectedColumn& column) {
  if (bound) this->*column.plain = {0, bound->upper};
  if (scaled_bound) this->*column.scaled = {0, scaled_bound->upper, scaled_bound->exponent};
}

void ExpectedStepLog::tighten(std::uint64_t k, const ExpectedColumn& column, const Real& value) {
  std::optional<Enclosure>& plain = (*steps_)[k].*column.plain;
  std::optional<ScaledEnclosure>& scaled = (*steps_)[k].*column.scaled;
  if (k < first_short_ || is_shown_exactly(value)) {
    const bool is_new = !plain;
    intersect(plain, Enclosure::of_nonnegative(value));
    scaled.reset();
    if (is_new) bits_ += bit_size(plain->lower) + bit_size(plain->upper);
    if (bits_ > kBitsOfFullFractions) first_short_ = std::min(first_short_, k + 1);
    return;
  }
  if (plain && plain->is_exact()) return;
  ScaledEnclosure found = shortened(value);
  if (scaled && relative_width(*scaled) < relative_width(found)) return;
  const long size = found.exponent + kKeptDigits;
  if (std::abs(size) <= kPlainRange + 2) {
    const Rational unit = power(10, found.exponent);
    intersect(plain, {unit * found.lower, unit * found.upper});
    scaled.reset();
    return;
  }
  scaled = std::move(found);
  plain.reset();
  if (size < 0) plain = {0, power(10, -kPlainRange)};
}

}  // namespace proxcheck
