#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "oracle/arithmetic/real_algebra.hpp"

namespace proxcheck {

/// A method chosen at run time, in the scalars that claims run it in.
struct Method {
  MethodShape shape;
  Stepper<Real> enclosed;
  Stepper<double> in_double;
  Stepper<float> in_float;

  template <SolverMethod M>
  static Method of() {
    return {M::kShape, Stepper<Real>::of<M>(), Stepper<double>::of<M>(), Stepper<float>::of<M>()};
  }
};

/// A method with its parameters, on a problem.
struct Setup {
  std::shared_ptr<const FiniteSum<Real>> sum;
  const Method* method;
  Rational gamma;
  Rational p = 1;
  /// Makes operators of your own. The sum then gives only their number and probabilities.
  std::function<std::unique_ptr<Family<Real>>()> own_family{};

  [[nodiscard]] bool is_affine() const { return !own_family && sum->is_affine(); }

  /// At least as many as have positive probability.
  [[nodiscard]] double draw_count() const;
};

using RealState = State<RealVector>;

struct WeightedDraw {
  Draw<> draw;
  Real probability;
};

/// The Markov chain that a setup defines. Its enclosures keep the precision that it was made in.
class Process {
 public:
  using Visitor = std::function<void(const RealState& next, const WeightedDraw& draw)>;

  explicit Process(Setup setup);

  [[nodiscard]] const Setup& setup() const { return setup_; }
  [[nodiscard]] const MethodShape& shape() const { return setup_.method->shape; }
  [[nodiscard]] Family<Real>& family() { return *family_; }

  /// Every draw of positive probability.
  [[nodiscard]] const std::vector<WeightedDraw>& draws() const { return draws_; }

  /// The state always tracks its points w.
  RealState start(Start<RealVector> from);
  RealState start(const Start<ExactVector>& from);

  void step(RealState& state, const Draw<>& draw);

  /// Visits the successor of each draw.
  void for_each_successor(const RealState& state, const Visitor& visit);

  /// E f(next state).
  Real expect_next(const RealState& state, const std::function<Real(const RealState&)>& f);

 private:
  Setup setup_;
  std::unique_ptr<Family<Real>> family_;
  std::vector<WeightedDraw> draws_;
};

/// V = ‖x − x*‖² + weight·Σ‖w − x*‖².
struct Lyapunov {
  RealVector solution;
  Rational weight;

  [[nodiscard]] Real distance2(const RealState& state) const;
  Real operator()(const RealState& state) const;
};

}  // namespace proxcheck
