#pragma once

#include <vector>

#include "judge/steps/allowance.hpp"
#include "judge/steps/slack_fit.hpp"

namespace proxcheck::judge {

/// The values of an operator on the kinks that a point cannot be told from:
/// element + [low, high] + θ·hinge, for θ in [0, 1].
struct ValueRange {
  WideVector element{};  ///< the least-norm one, as if the point were on all those kinks
  WideVector low{};
  WideVector high{};
  const Loss<Wide>* hinge = nullptr;
  bool outside = false;  ///< the point is clearly outside the operator's box

  /// The kinks are those nearer to x than `reach`, in each coordinate.
  void find(const Operator<Wide>& op, const WideVector& x, const WideVector& reach,
            const Roundoff& u);

 private:
  WideVector inside_{};
};

/// The gradient of a hinge loss where it slopes, times `factor`.
std::vector<Feature<Wide>> hinge_direction(const Loss<Wide>& loss, Wide factor);

bool has_kinks(const Operator<Wide>& op);

/// Whether the value is a center or an end of the box, in that coordinate.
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
    std::vector<std::size_t> hinges{};
    std::vector<Index> walls{};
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

  /// The nearest point that lies in every operator's box.
  void confine(WideVector& x) const;

 private:
  const FiniteSum<Wide>* sum_;
  std::vector<std::vector<Knot>> knots_;  ///< for each coordinate, by center
  std::vector<std::size_t> hinges_;
  std::vector<Bounds<Wide>> domain_;
  bool any_ = false;
};

}  // namespace proxcheck::judge
