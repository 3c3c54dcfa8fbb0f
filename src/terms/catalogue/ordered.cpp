// Functions whose prox depends on the order of the coordinates, or of their sizes.
#include <algorithm>
#include <deque>
#include <numeric>

#include "src/terms/catalogue/mechanisms.hpp"

namespace proxcheck::terms {
namespace {

Point sizes_in(Point z) {
  for (Rational& entry : z) entry = abs(entry);
  return z;
}

Spans with_signs_of(const Point& z, Point sizes) {
  for (std::size_t j = 0; j < z.size(); ++j) sizes[j] *= z[j].sign();
  return spans_of(sizes);
}

/// The coordinates, from that of the greatest value down.
std::vector<std::size_t> falling_order(const Point& values) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](auto a, auto b) { return values[a] > values[b]; });
  return order;
}

/// Each pattern, cut or padded to the dimension, and its reverse.
std::vector<Point> patterns(std::size_t dimension, const Rational& unit, std::vector<Point> heads) {
  std::vector<Point> all;
  for (Point& head : heads) {
    head.resize(dimension);
    all.push_back(scaled(head, unit));
    all.emplace_back(all.back().rbegin(), all.back().rend());
  }
  return all;
}

class Simplex final : public Function {
 public:
  Simplex(std::size_t coordinates, Rational radius, bool is_ball)
      : Function(coordinates,
                 {.symmetric = is_ball, .indicator = true, .bounded = true, .constraint = true}),
        radius_(std::move(radius)) {}

  [[nodiscard]] Spans prox(const Point& z, const Query& /*query*/) const override {
    if (!traits.symmetric) return spans_of(projected(z));
    const Point sizes = sizes_in(z);
    const bool is_inside = std::accumulate(sizes.begin(), sizes.end(), Rational(0)) <= radius_;
    return is_inside ? spans_of(z) : with_signs_of(z, projected(sizes));
  }

  /// Points of the set, and points at which a coordinate is about to leave the support.
  [[nodiscard]] std::vector<Point> seams(const Rational& /*step*/) const override {
    std::vector<Point> all =
        patterns(dimension, radius_ / 4, {{4}, {2, 2}, {3, -1}, {1, 2, 1}, {8, 4}, {-6, 6, 4}});
    all.emplace_back(dimension, radius_ / dimension);
    return all;
  }

 private:
  [[nodiscard]] Point projected(Point z) const {
    Rational excess = -radius_;
    Rational level;
    std::size_t count = 0;
    for (const std::size_t j : falling_order(z)) {
      if (count > 0 && z[j] <= level) break;
      excess += z[j];
      level = excess / ++count;
    }
    for (Rational& entry : z) entry = std::max(entry - level, Rational(0));
    return z;
  }

  Rational radius_;
};

/// By dynamic programming. The slope of the best cost up to a coordinate is piecewise linear in its
/// value, and the next difference clips it to ±step.
class TotalVariation final : public Function {
 public:
  explicit TotalVariation(std::size_t coordinates) : Function(coordinates, {}) {}

  [[nodiscard]] Spans prox(const Point& z, const Query& query) const override {
    const Rational& step = query.step;
    std::deque<Bend> bends;
    Spans ranges;
    Point x(dimension);
    for (std::size_t j = 0; j < dimension; ++j) {
      const Rational outer = j == 0 ? Rational(0) : step;
      const bool is_last = j + 1 == dimension;
      const Bend low = crossing_from_left(bends, -z[j] - outer + (is_last ? Rational(0) : step));
      x[j] = low.place;
      if (is_last) break;
      const Bend high = crossing_from_right(bends, -z[j] + outer - step);
      bends.push_front(low);
      bends.push_back({high.place, -high.slope, -high.level});
      ranges.emplace_back(low.place, high.place);
    }
    for (std::size_t j = dimension - 1; j-- > 0;) {
      x[j] = std::clamp(x[j + 1], ranges[j].lower, ranges[j].upper);
    }
    return spans_of(x);
  }

  /// Neighbours that are about to merge.
  [[nodiscard]] std::vector<Point> seams(const Rational& step) const override {
    return patterns(dimension, step, {{2}, {1, -1}, {0, 3}, {4, 3}, {-1, 2, -1}, {3, 3, -3, 5}});
  }

 private:
  /// From `place` on, slope·t + level is added.
  struct Bend {
    Rational place;
    Rational slope;
    Rational level;
  };

  /// The root of t + level and the bends, with the line there. It uses up the bends before it.
  static Bend crossing_from_left(std::deque<Bend>& bends, Rational level) {
    Rational slope = 1;
    for (; !bends.empty() && slope * bends.front().place + level < 0; bends.pop_front()) {
      slope += bends.front().slope;
      level += bends.front().level;
    }
    return {-level / slope, slope, level};
  }

  static Bend crossing_from_right(std::deque<Bend>& bends, Rational level) {
    Rational slope = 1;
    for (; !bends.empty() && slope * bends.back().place + level > 0; bends.pop_back()) {
      slope -= bends.back().slope;
      level -= bends.back().level;
    }
    return {-level / slope, slope, level};
  }
};

/// Shrinks the sorted sizes, and pools neighbours that have fallen out of order.
class SortedL1 final : public Function {
 public:
  explicit SortedL1(Point weights)
      : Function(weights.size(), {.symmetric = true}), weights_(std::move(weights)) {}

  [[nodiscard]] Spans prox(const Point& z, const Query& query) const override {
    struct Pool {
      Rational sum;
      std::size_t count;
    };
    Point sizes = sizes_in(z);
    const std::vector<std::size_t> order = falling_order(sizes);
    std::vector<Pool> pools;
    for (std::size_t k = 0; k < dimension; ++k) {
      Pool pool{sizes[order[k]] - query.step * weights_[k], 1};
      for (; !pools.empty() && pools.back().sum * pool.count <= pool.sum * pools.back().count;
           pools.pop_back()) {
        pool = {pool.sum + pools.back().sum, pool.count + pools.back().count};
      }
      pools.push_back(pool);
    }
    auto next = order.begin();
    for (const auto& [sum, count] : pools) {
      for (std::size_t k = 0; k < count; ++k) sizes[*next++] = std::max(sum / count, Rational(0));
    }
    return with_signs_of(z, sizes);
  }

  /// All coordinates are about to vanish, or about to be pooled.
  [[nodiscard]] std::vector<Point> seams(const Rational& step) const override {
    const Point level(dimension, weights_.front());
    return patterns(dimension, step, {weights_, moved(weights_, 1, level), level, {level[0]}});
  }

 private:
  Point weights_;
};

class Sparsity final : public Function {
 public:
  Sparsity(std::size_t coordinates, std::size_t count)
      : Function(coordinates,
                 {.convex = false, .symmetric = true, .indicator = true, .constraint = true}),
        count_(count) {}

  [[nodiscard]] Spans prox(const Point& z, const Query& query) const override {
    const Point sizes = sizes_in(z);
    Point wanted = query.toward != nullptr ? sizes_in(*query.toward) : Point(dimension);
    std::vector<std::size_t> order = falling_order(wanted);
    for (std::size_t k = 0; k < dimension; ++k) {
      wanted[order[k]] = sizes[order[k]] + (k < count_ ? query.slack : Rational(0));
    }
    std::ranges::stable_sort(order, [&](auto a, auto b) { return wanted[a] > wanted[b]; });
    Spans x(dimension);
    for (std::size_t k = 0; k < std::min(count_, dimension); ++k) x[order[k]] = z[order[k]];
    return x;
  }

  /// Ties.
  [[nodiscard]] std::vector<Point> seams(const Rational& /*step*/) const override {
    return patterns(dimension, 1, {Point(count_ + 1, 1), Point(count_, -2), {2, -2, 1, -1, 1}});
  }

 private:
  std::size_t count_;
};

}  // namespace

FunctionPtr simplex(std::size_t dimension, const Rational& radius) {
  return std::make_shared<Simplex>(dimension, radius, false);
}

FunctionPtr l1_ball(std::size_t dimension, const Rational& radius) {
  return std::make_shared<Simplex>(dimension, radius, true);
}

FunctionPtr total_variation(std::size_t dimension) {
  return std::make_shared<TotalVariation>(dimension);
}

FunctionPtr sorted_l1(Point weights) { return std::make_shared<SortedL1>(std::move(weights)); }

FunctionPtr sparsity(std::size_t dimension, std::size_t count) {
  return std::make_shared<Sparsity>(dimension, count);
}

}  // namespace proxcheck::terms
