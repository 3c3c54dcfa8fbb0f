#include "src/terms/catalogue/span.hpp"

#include <algorithm>

#include <mpfr.h>

namespace proxcheck::terms {
namespace {

Rational log_rounded(const Rational& x, int bits, mpfr_rnd_t side) {
  Rational result;
  mpfr_t value;
  mpfr_init2(value, bits);
  mpfr_set_q(value, x.backend().data(), side);
  mpfr_log(value, value, side);
  mpfr_get_q(result.backend().data(), value);
  mpfr_clear(value);
  return result;
}

}  // namespace

Span operator+(const Span& a, const Span& b) { return {a.lower + b.lower, a.upper + b.upper}; }
Span operator-(const Span& a, const Span& b) { return {a.lower - b.upper, a.upper - b.lower}; }

Span operator*(const Span& a, const Span& b) {
  if (a.is_exact() && b.is_exact()) return a.lower * b.lower;
  if (a.is_exact()) return hull(a.lower * b.lower, a.lower * b.upper);
  return hull(Span(a.lower) * b, Span(a.upper) * b);
}

Span operator/(const Span& a, const Span& b) { return a * Span(1 / b.upper, 1 / b.lower); }

Span hull(const Span& a, const Span& b) {
  return {std::min(a.lower, b.lower), std::max(a.upper, b.upper)};
}

Span root_of(const Rational& x, int bits) {
  const Integer top = sqrt(numerator(x));
  const Integer bottom = sqrt(denominator(x));
  if (top * top == numerator(x) && bottom * bottom == denominator(x)) return Rational(top, bottom);
  const Rational unit = two_to(binary_size(x) / 2 - bits);
  const Rational lower = Rational(sqrt(to_integer(x / (unit * unit), Rounding::down))) * unit;
  return {lower, lower + unit};
}

Span log_of(const Rational& x, int bits) {
  return {log_rounded(x, bits, MPFR_RNDD), log_rounded(x, bits, MPFR_RNDU)};
}

Rational gap_between(const Span& a, const Span& b) {
  return std::max({Rational(0), a.lower - b.upper, b.lower - a.upper});
}

Rational two_to(long exponent) {
  const Rational size(Integer(1) << std::abs(exponent));
  return exponent < 0 ? 1 / size : size;
}

long binary_size(const Rational& x) {
  return static_cast<long>(msb(abs(numerator(x)))) - static_cast<long>(msb(denominator(x)));
}

Rational shortened(const Rational& x, int bits) {
  if (x == 0) return x;
  const Rational unit = two_to(binary_size(x) - bits);
  return Rational(to_integer(x / unit, Rounding::nearest)) * unit;
}

Spans spans_of(const Point& x) { return {x.begin(), x.end()}; }

Point middle_of(const Spans& x) {
  Point middle;
  middle.reserve(x.size());
  for (const Span& entry : x) middle.push_back(entry.middle());
  return middle;
}

bool are_exact(const Spans& x) { return std::ranges::all_of(x, &Span::is_exact); }

Rational width_of(const Spans& x) {
  Rational sum;
  for (const Span& entry : x) {
    if (!entry.is_exact()) sum += entry.width();
  }
  return sum;
}

Span norm_of(const Spans& x, int bits) {
  const Point middle = middle_of(x);
  Span norm = root_of(inner(middle, middle), bits).widened(width_of(x) / 2);
  norm.lower = std::max(norm.lower, Rational(0));
  return norm;
}

Rational inner(const Point& a, const Point& b) {
  Rational sum;
  for (std::size_t j = 0; j < a.size(); ++j) sum += a[j] * b[j];
  return sum;
}

Rational size_of(const Point& x) {
  Rational size;
  for (const Rational& entry : x) size = std::max(size, abs(entry));
  return size;
}

Point moved(Point x, const Rational& factor, const Point& direction) {
  for (std::size_t j = 0; j < x.size(); ++j) x[j] += factor * direction[j];
  return x;
}

Point scaled(Point x, const Rational& factor) {
  for (Rational& entry : x) entry *= factor;
  return x;
}

Point without_parts(Point x, const std::vector<Point>& basis, std::size_t count) {
  for (const Point& axis : basis) {
    const Point head(axis.begin(), axis.begin() + static_cast<Index>(count));
    const Rational part = inner(head, x) / inner(head, head);
    x = moved(std::move(x), -part, axis);
  }
  return x;
}

}  // namespace proxcheck::terms
