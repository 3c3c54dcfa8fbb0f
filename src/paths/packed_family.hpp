#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "src/operators/finite_sum.hpp"
#include "src/paths/packed_point.hpp"

namespace proxcheck {

/// A small affine finite sum in double, with every operator and resolvent held as a padded matrix.
/// Sums are taken in the plain solver's order.
template <class Lanes, Index Size>
class PackedFamily {
 public:
  using Sample = std::size_t;
  using Point = PackedPoint<Lanes, Size>;

  /// For an affine sum of dimension at most Size.
  PackedFamily(const FiniteSum<double>& sum, double gamma)
      : size_(sum.size()), dimension_(sum.dimension()), gamma_(gamma) {
    for (std::size_t i = 0; i < size_; ++i) {
      append_operator(sum.operators[i]);
      try {
        append_resolvent(sum.operators[i]);
      } catch (const InputError& error) {
        throw InputError("operator " + std::to_string(i) + ": " + error.what());
      }
    }
    append_operator(mean_affine_part(sum));
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] double gamma() const { return gamma_; }

  void element(Sample i, const Point& x, Point& out) const {
    const Point* map = map_of(operators_, i);
    Point sum = map[0] * x[0];
    add_columns(map, 1, x, sum);
    out = sum + map[dimension_];
  }

  void mean_element(const Point& x, Point& out) const { element(size_, x, out); }

  void resolvent(Sample i, const Point& z, Point& out) const {
    const Point* map = map_of(resolvents_, i);
    Point sum = map[dimension_];
    add_columns(map, 0, z, sum);
    out = sum;
  }

 private:
  /// An affine map is stored as its columns, followed by its value at zero.
  [[nodiscard]] const Point* map_of(const std::vector<Point>& maps, Sample i) const {
    return maps.data() + static_cast<Index>(i) * (dimension_ + 1);
  }

  void add_columns(const Point* map, Index first, const Point& x, Point& sum) const {
#pragma GCC unroll 8
    for (Index j = first; j < Size; ++j) {
      if (j < dimension_) sum += map[j] * x[j];
    }
  }

  void append_operator(const Operator<double>& op) {
    const Matrix<double> b = linear_part(op);
    for (Index j = 0; j < dimension_; ++j) operators_.emplace_back(b.col(j));
    operators_.emplace_back(constant_part(op));
  }

  /// The columns come from the linear part alone, so that no offset has to cancel.
  void append_resolvent(const Operator<double>& op) {
    const Operator<double> linear = affine_operator(linear_part(op));
    const AffineResolvent<double> inverse(linear, gamma_);
    Vector<double> image;
    for (Index j = 0; j < dimension_; ++j) {
      inverse.apply(Vector<double>::Unit(dimension_, j), image);
      resolvents_.emplace_back(image);
    }
    inverse.apply(constant_part(op) * -gamma_, image);
    resolvents_.emplace_back(image);
  }

  std::size_t size_;
  Index dimension_;
  double gamma_;
  std::vector<Point> operators_;  ///< the mean comes last
  std::vector<Point> resolvents_;
};

}  // namespace proxcheck
