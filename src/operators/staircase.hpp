#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "src/operators/kinks.hpp"

namespace proxcheck {

/// The graph of γ·(the staircase terms) along one coordinate. Its pieces are numbered from the
/// left: piece 2k is the tread at level k, and piece 2k+1 is the riser at knot k.
template <class T>
class Staircase {
 public:
  Staircase(const Operator<T>& op, Index coordinate, const T& gamma) {
    const Bounds<T> bounds = walls_along(op, coordinate);
    if (bounds.lower) knots_.push_back(*bounds.lower);
    if (bounds.upper) knots_.push_back(*bounds.upper);
    for_each_knot(op, coordinate, [&](const terms::Knot<T>& knot) {
      const T& center = knot.position;
      if ((!bounds.lower || *bounds.lower < center) && (!bounds.upper || center < *bounds.upper)) {
        knots_.push_back(center);
      }
    });
    std::sort(knots_.begin(), knots_.end());
    knots_.erase(std::unique(knots_.begin(), knots_.end()), knots_.end());
    for (Index k = 0; k <= std::ssize(knots_); ++k) {
      T level(0);
      for_each_knot(op, coordinate, [&](const terms::Knot<T>& knot) {
        const bool passed = k > 0 && knot.position <= at(knots_, k - 1);
        level += passed ? knot.weight : T(-knot.weight);
      });
      levels_.push_back(gamma * level);
    }
    first_ = bounds.lower ? 1 : 0;
    last_ = 2 * std::ssize(knots_) - (bounds.upper ? 1 : 0);
  }

  [[nodiscard]] bool is_flat() const { return knots_.empty(); }
  static bool is_riser(Index piece) { return piece % 2 == 1; }
  [[nodiscard]] const T& knot(Index riser) const { return at(knots_, riser / 2); }
  [[nodiscard]] const T& level(Index tread) const { return at(levels_, tread / 2); }

  /// −1 or +1 if the point (x, height) has left the piece to that side, and 0 if it is on it.
  [[nodiscard]] int exit_side(Index piece, const T& x, const T& height) const {
    const bool riser = is_riser(piece);
    if (piece > first_ && (riser ? height < level(piece - 1) : x < knot(piece - 1))) return -1;
    if (piece < last_ && (riser ? height > level(piece + 1) : x > knot(piece + 1))) return 1;
    return 0;
  }

  /// The piece on which slope·x + height = b, for slope > 0.
  [[nodiscard]] Index locate(const T& slope, const T& b) const {
    for (Index riser = 1; riser <= last_; riser += 2) {
      const T height = b - slope * knot(riser);
      const int side = exit_side(riser, knot(riser), height);
      if (side <= 0) return riser + side;
    }
    return last_;
  }

  /// Undoes rounding that carried x past an end of its tread.
  void confine(Index tread, T& x) const {
    const int side = exit_side(tread, x, level(tread));
    if (side != 0) x = knot(tread + side);
  }

 private:
  std::vector<T> knots_;
  std::vector<T> levels_;
  Index first_;
  Index last_;
};

}  // namespace proxcheck
