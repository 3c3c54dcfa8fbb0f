#pragma once

#include <vector>

#include "judge/steps/allowance.hpp"
#include "judge/steps/slack_fit.hpp"
#include "src/operators/kinks.hpp"

namespace proxcheck::judge {

/// The values of an operator on the kinks that a point cannot be told from:
/// element + [low, high] − θ·the ridge's normal, for θ in [0, 1].
struct ValueRange {
  WideVector element{};  ///< the least-norm one, as if the point were on all those kinks
  WideVector low{};
  WideVector high{};
  std::optional<Ridge<Wide>> ridge{};
  /// On a smooth wall the normal turns with the point, so no coordinate has a range.
  bool on_wall = false;
  bool outside = false;  ///< the point is clearly outside the operator's domain

  /// The kinks are those nearer to x than `reach`, in each coordinate.
  void find(const Operator<Wide>& op, const WideVector& x, const WideVector& reach,
            const Roundoff& u);

 private:
  void add_knot(const terms::Knot<Wide>& knot, Index j, Wide value, Wide reach);

  WideVector inside_{};
};

/// Whether the value is a knot of that coordinate.
bool is_kink(const Operator<Wide>& op, Index j, Wide value);

/// What the log leaves open in z = x + γh.
struct Doubt {
  Wide ball = 0;      ///< a Euclidean radius
  Wide rounding = 0;  ///< of γh, in the judged program
  WideVector box{};   ///< a radius for each coordinate
  /// Added to z, it makes every choice at a kink the least-norm one. Choices count from there.
  WideVector offset{};
  std::vector<Choice> choices{};

  void clear(Index dimension);
};

/// The kinks of all the operators, for the correction h = A_i(w) − A(w).
class Kinks {
 public:
  struct Knot {
    Index coordinate;
    Wide center;
    Wide mean_weight;
  };

  /// The kinks that a point cannot be told from.
  struct Nearby {
    std::vector<Knot> knots{};
    std::vector<std::size_t> ridges{};
    std::vector<Index> walls{};
    Wide spread = 0;  ///< how far the element of an opaque term can move
  };

  /// The sum must outlive this.
  explicit Kinks(const FiniteSum<Wide>& sum);

  [[nodiscard]] bool any() const { return any_; }
  [[nodiscard]] Nearby near(const Estimate& w, const Roundoff& u) const;

  /// Adds the choices that operator i's correction has at w. With `any_element` they are not only
  /// the two sides and the least-norm element, and a normal vector may be as large as `normal`.
  void add_choices(std::size_t i, const WideVector& w, const Nearby& nearby, Wide gamma,
                   bool any_element, Wide normal, Doubt& doubt) const;

  /// Moves each coordinate onto a kink within its radius, and takes it as exact there.
  void snap(Estimate& x) const;

  /// Moves x into the box that all operators allow, and then behind each smooth wall.
  void confine(WideVector& x) const;

 private:
  const FiniteSum<Wide>* sum_;
  std::vector<std::vector<Knot>> knots_;  ///< for each coordinate, by center
  std::vector<std::size_t> ridges_;
  std::vector<Bounds<Wide>> domain_;
  std::vector<std::size_t>
      walled_;  ///< one operator for each run of them with the same smooth walls
  bool any_ = false;
  bool opaque_differ_ = false;
};

}  // namespace proxcheck::judge
