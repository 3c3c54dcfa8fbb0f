#pragma once

#include <stdexcept>
#include <string>

#include "src/schemes/recorder.hpp"

// Records the step of one of the paper's templates, so that no method is written twice.
namespace proxcheck {
namespace recording {

/// A drawn index. It has no value to look at.
struct Drawn {};

struct Point : Combination {
  using Scalar = Formula;

  /// Until it is assigned it names no source, and the recorder refuses it.
  Point() : Combination(Combination::of(SIZE_MAX)) {}
  // NOLINTNEXTLINE(google-explicit-constructor): sums of points are plain combinations
  Point(Combination value) : Combination(std::move(value)) {}

  static int size() { return 0; }
  void setZero(int /*size*/) { terms.clear(); }
};

/// The snapshot, or the one row of a table that a step can reach.
struct Slot {
  Point value;

  static bool empty() { return false; }
  Point& front() { return value; }
  Point& operator[](Drawn /*i*/) { return value; }
};

struct Operators {
  using Sample = Drawn;
  using Point = recording::Point;

  SymbolicStep& step;

  [[nodiscard]] Formula size() const { return step.n; }
  [[nodiscard]] Formula gamma() const { return step.gamma; }
  void element(Drawn /*i*/, const Point& x, Point& out) const { out = step.element(x); }
  void mean_element(const Point& x, Point& out) const { out = step.mean(x); }
  void resolvent(Drawn /*i*/, const Point& z, Point& out) const {
    out = step.resolvent(step.gamma, z);
  }
};

/// A template keeps elements and their mean beside its points, to save calls. A scheme has only the
/// points, so the two are one method just if the step keeps those copies up to date.
inline void require_current(const Combination& kept, const Combination& meant) {
  if (!is_same(kept, meant)) throw std::logic_error("a step leaves a stored element out of date");
}

}  // namespace recording

template <>
struct State<recording::Point> {
  recording::Point x, mean, h, z;
  recording::Slot w, table;
};

template <class M>
Scheme scheme_from_template() {
  return record(std::string(M::kShape.name), Sampling::index, [](SymbolicStep& s) {
    State<recording::Point> state;
    const auto take_step = [&](bool coin) {
      recording::Operators family{s};
      state.x = s.x();
      M::step(family, state, {{}, coin});
      s.x() = state.x;
    };
    if (M::kShape.has_table()) {
      state.w = {s.row()};
      state.table = {s.stored()};
      state.mean = s.stored_mean();
      const Combination others = s.stored_mean() - s.stored() / s.n;
      take_step(false);
      s.row() = state.w.value;
      recording::require_current(state.table.value, s.stored());
      recording::require_current(state.mean, others + s.stored() / s.n);
    } else if (M::kShape.keeps_points()) {
      state.w = {s.vector("w")};
      state.mean = s.mean(s.vector("w"));
      take_step(s.coin());
      s.vector("w") = state.w.value;
      recording::require_current(state.mean, s.mean(s.vector("w")));
    } else {
      take_step(false);
    }
  });
}

}  // namespace proxcheck
