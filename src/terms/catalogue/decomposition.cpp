#include "src/terms/catalogue/decomposition.hpp"

#include "src/interruption.hpp"

// Jacobi's one-sided method in fixed point. Nothing is assumed of its accuracy: the bounds come
// from residuals, in whole numbers.
namespace proxcheck::terms {
namespace {

using Wholes = std::vector<Integer>;

Integer whole_inner(const Wholes& a, const Wholes& b) {
  Integer sum;
  for (std::size_t j = 0; j < a.size(); ++j) sum += a[j] * b[j];
  return sum;
}

Wholes in_units(const Point& x, const Rational& unit) {
  Wholes wholes;
  for (const Rational& entry : x) wholes.push_back(to_integer(entry / unit, Rounding::nearest));
  return wholes;
}

Point from_units(const Wholes& x, const Rational& unit) {
  return scaled(Point(x.begin(), x.end()), unit);
}

/// Rotates pairs of columns until they are orthogonal. 1 is written as 2^places.
class JacobiSweeps {
 public:
  JacobiSweeps(std::vector<Wholes> matrix, int places)
      : columns(std::move(matrix)), places_(places), one_(Integer(1) << places) {
    constexpr int kMostSweeps = 60;
    const std::size_t n = columns.size();
    for (std::size_t k = 0; k < n; ++k) turned.emplace_back(n)[k] = one_;
    bool moves = true;
    for (int sweep = 0; moves && sweep < kMostSweeps; ++sweep) {
      moves = false;
      for (std::size_t p = 0; p < n; ++p) {
        InterruptionScope::check();
        for (std::size_t q = p + 1; q < n; ++q) moves = orthogonalise(p, q) || moves;
      }
    }
  }

  std::vector<Wholes> columns;
  std::vector<Wholes> turned;  ///< what the same rotations make of the identity

 private:
  bool orthogonalise(std::size_t p, std::size_t q) {
    constexpr int kNoiseBits = 12;
    const Integer across = 2 * whole_inner(columns[p], columns[q]);
    if (abs(across) <= one_ << kNoiseBits) return false;
    const Integer spread =
        whole_inner(columns[q], columns[q]) - whole_inner(columns[p], columns[p]);
    const Integer radius = sqrt(spread * spread + across * across);
    const Integer tangent = across * one_ / (spread < 0 ? spread - radius : spread + radius);
    const Integer cosine = one_ * one_ / sqrt(one_ * one_ + tangent * tangent);
    const Integer sine = (cosine * tangent) >> places_;
    for (std::vector<Wholes>* matrix : {&columns, &turned}) {
      Wholes& a = (*matrix)[p];
      Wholes& b = (*matrix)[q];
      for (std::size_t i = 0; i < a.size(); ++i) {
        Integer first = (cosine * a[i] - sine * b[i]) >> places_;
        b[i] = (sine * a[i] + cosine * b[i]) >> places_;
        a[i] = std::move(first);
      }
    }
    return true;
  }

  int places_;
  Integer one_;
};

/// Bounds ‖QᵀQ − I‖, and so the distance from Q to the nearest orthonormal vectors.
Integer skew_of(const std::vector<Wholes>& vectors, const Integer& one) {
  Integer sum;
  for (const Wholes& a : vectors) {
    for (const Wholes& b : vectors) {
      if (!a.empty() && !b.empty()) sum += abs(whole_inner(a, b) - (&a == &b ? one * one : 0));
    }
  }
  return sum / one + 1;
}

/// How far the skew can move a sum with these values.
Rational skew_effect(const Rational& skew, const Point& values) {
  return (2 + skew) * skew * size_of(values);
}

}  // namespace

Spans Decomposition::with_values(const Spans& others, std::size_t rows) const {
  const Point middle = middle_of(others);
  const Rational radius = shortened(2 * (skew_effect(skew, middle) + width_of(others)), 4);
  Spans entries;
  for (std::size_t i = 0; i < rows; ++i) {
    Point row(right.size());
    for (std::size_t k = 0; k < right.size(); ++k) {
      if (!left[k].empty() && middle[k] != 0) row = moved(row, middle[k] * left[k][i], right[k]);
    }
    for (const Rational& entry : row) entries.push_back(Span(entry).widened(radius));
  }
  return entries;
}

Decomposition decompose(const Columns& matrix, int bits, bool is_definite) {
  // Columns as short as 2^−bits are to be orthogonal to that accuracy too.
  const int places = 3 * bits + 16;
  const Integer one = Integer(1) << places;
  Rational size;
  for (const Point& column : matrix) size = std::max(size, size_of(column));
  const Rational unit = two_to((size == 0 ? 0 : binary_size(size)) - places);
  std::vector<Wholes> rest;
  for (const Point& column : matrix) rest.push_back(in_units(column, unit));
  const JacobiSweeps sweeps(rest, places);

  Decomposition found;
  std::vector<Wholes> left;
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    Integer value = sqrt(whole_inner(sweeps.columns[k], sweeps.columns[k]));
    if (value < one >> bits) value = 0;
    Wholes& direction = left.emplace_back();
    for (std::size_t i = 0; value != 0 && i < rest[k].size(); ++i) {
      direction.push_back(is_definite ? sweeps.turned[k][i] : sweeps.columns[k][i] * one / value);
      for (std::size_t j = 0; j < rest.size(); ++j) {
        rest[j][i] -= (value * direction[i] * sweeps.turned[k][j]) >> (2 * places);
      }
    }
    found.values.push_back(Rational(value) * unit);
    found.left.push_back(from_units(direction, two_to(-places)));
    found.right.push_back(from_units(sweeps.turned[k], two_to(-places)));
  }
  // Each entry was rounded once on the way in, and once for each value.
  Integer residual;
  for (const Wholes& column : rest) {
    for (const Integer& entry : column) residual += abs(entry) + matrix.size() + 1;
  }
  found.skew = Rational(std::max(skew_of(left, one), skew_of(sweeps.turned, one)), one);
  found.error =
      shortened(2 * (Rational(residual) * unit + skew_effect(found.skew, found.values)), 4);
  return found;
}

}  // namespace proxcheck::terms
