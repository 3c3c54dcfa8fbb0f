#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "oracle/expectation/lyapunov.hpp"
#include "oracle/expectation/method.hpp"

namespace proxcheck {

/// A method with its parameters, on a problem.
struct Setup {
  std::shared_ptr<const FiniteSum<Real>> sum;
  const Method* method;
  Rational gamma;
  Rational p = 1;
  /// Makes operators of your own. The sum then gives only their number and probabilities.
  std::function<std::unique_ptr<Family<Real>>()> own_family{};
  std::size_t batch = 1;  ///< for a method that draws distinct indices

  [[nodiscard]] bool is_affine() const { return !own_family && sum->is_affine(); }

  /// At least as many as have positive probability.
  [[nodiscard]] double draw_count() const;
};

/// The number of ways to choose `size` ≤ n distinct operators.
double count_batches(std::size_t operators, std::size_t size);

struct WeightedDraw {
  Draw<> draw;
  Real probability;
};

/// Each way in which the coins can fall at k = 0, with the index 0.
std::vector<WeightedDraw> coin_draws(const Setup& setup);

/// The Markov chain that a setup defines. Its enclosures keep the precision that it was made in.
class Process {
 public:
  using Visitor = std::function<void(const RealState& next, const WeightedDraw& draw)>;

  explicit Process(Setup setup);

  [[nodiscard]] const Setup& setup() const { return setup_; }
  [[nodiscard]] const MethodShape& shape() const { return setup_.method->shape; }
  [[nodiscard]] Family<Real>& family() { return *family_; }

  /// Every draw of positive probability, at k = 0 or at the step that was last summed over.
  [[nodiscard]] const std::vector<WeightedDraw>& draws() const { return draws_; }

  /// The state always tracks its points w.
  RealState start(Start<RealVector> from);
  RealState start(const Start<ExactVector>& from);

  /// Throws Unestablished if the step is caught remembering something outside its state.
  void step(RealState& state, const Draw<>& draw);

  /// The positions in w that a draw may change. Only a scheme spares the rest of a table.
  [[nodiscard]] std::vector<std::size_t> reach_of(const Draw<>& draw) const;

  /// The draws from this state, which differ from the first only if the coins depend on k.
  const std::vector<WeightedDraw>& draws_from(const RealState& state);

  /// Visits the successor of each draw.
  void for_each_successor(const RealState& state, const Visitor& visit);

  /// E f(next state).
  Real expect_next(const RealState& state, const std::function<Real(const RealState&)>& f);

 private:
  void guarded_step(RealState& state, const Draw<>& draw);
  void require_gamma(const Real& before);

  Setup setup_;
  bool recorded_;
  bool coins_vary_;
  int steps_to_repeat_ = 8;
  std::unique_ptr<Family<Real>> family_;
  std::vector<WeightedDraw> draws_;
};

}  // namespace proxcheck
