#pragma once

#include <vector>

#include "src/multiprecision/rational.hpp"

// The arithmetic of the catalogue. Fractions stay exact, and a root or a logarithm is enclosed to
// about `bits` bits.
namespace proxcheck::terms {

/// A number that is proven to lie between two fractions.
struct Span {
  Rational lower;
  Rational upper;

  Span() = default;
  Span(const Rational& x) : lower(x), upper(x) {}  // NOLINT(google-explicit-constructor)
  Span(Rational from, Rational to) : lower(std::move(from)), upper(std::move(to)) {}

  bool operator==(const Span&) const = default;
  [[nodiscard]] bool is_exact() const { return lower == upper; }
  [[nodiscard]] Rational middle() const { return is_exact() ? lower : (lower + upper) / 2; }
  [[nodiscard]] Rational width() const { return upper - lower; }
  [[nodiscard]] Span widened(const Rational& radius) const {
    return {lower - radius, upper + radius};
  }
};

Span operator+(const Span& a, const Span& b);
Span operator-(const Span& a, const Span& b);
Span operator*(const Span& a, const Span& b);
/// For a divisor that keeps off zero.
Span operator/(const Span& a, const Span& b);
Span hull(const Span& a, const Span& b);
Span root_of(const Rational& x, int bits);
Span log_of(const Rational& x, int bits);

/// The least distance between a number of each.
Rational gap_between(const Span& a, const Span& b);

Rational two_to(long exponent);
/// About log₂|x|, for x ≠ 0.
long binary_size(const Rational& x);
/// The nearest number with about so many significant bits.
Rational shortened(const Rational& x, int bits);

using Point = std::vector<Rational>;
using Spans = std::vector<Span>;

Spans spans_of(const Point& x);
Point middle_of(const Spans& x);
bool are_exact(const Spans& x);
/// The sum of the widths.
Rational width_of(const Spans& x);
Span norm_of(const Spans& x, int bits);

Rational inner(const Point& a, const Point& b);
/// The greatest size of a coordinate.
Rational size_of(const Point& x);
/// x + factor·direction.
Point moved(Point x, const Rational& factor, const Point& direction);
Point scaled(Point x, const Rational& factor);

/// Takes from x its parts along the vectors of an orthogonal basis, in their first `count` entries.
/// Later entries are carried along.
Point without_parts(Point x, const std::vector<Point>& basis, std::size_t count);

}  // namespace proxcheck::terms
