#include "oracle/expectation/linear_dynamics.hpp"

#include "oracle/constants/size_limits.hpp"
#include "oracle/expectation/linearity.hpp"

namespace proxcheck {

Index error_dimension(const Setup& setup) {
  const auto points = static_cast<Index>(setup.method->shape.points(setup.sum->size()));
  return (1 + points) * setup.sum->dimension();
}

Setup without_offsets(Setup setup) {
  if (!setup.is_affine()) throw InputError("only affine operators have a linear part");
  setup.sum = std::make_shared<const FiniteSum<Real>>(without_offsets(*setup.sum));
  return setup;
}

RealVector error_of(const RealState& state, const RealVector& solution) {
  const Index d = solution.size();
  RealVector e((1 + std::ssize(state.w)) * d);
  for (Index j = 0; j < e.size(); ++j) {
    e[j] = (j < d ? state.x : at(state.w, j / d - 1))[j % d] - solution[j % d];
  }
  return e;
}

Start<RealVector> start_with_error(const Setup& setup, const RealVector& e,
                                   const RealVector& solution) {
  const Index d = solution.size();
  Start<RealVector> start{solution};
  start.w0.assign(setup.method->shape.points(setup.sum->size()), solution);
  for (Index j = 0; j < error_dimension(setup); ++j) {
    (j < d ? start.x0 : at(start.w0, j / d - 1))[j % d] += e[j];
  }
  return start;
}

RealMatrix lyapunov_matrix(const Setup& setup, const Lyapunov& lyapunov) {
  constexpr Index kLargestOrder = 200;
  constexpr double kMostProducts = 2e8;
  const Index order = error_dimension(setup);
  if (order > kLargestOrder || setup.draw_count() * std::pow(order, 3) > kMostProducts) {
    throw WorkLimit("the state is too large for the matrix of this Lyapunov function");
  }
  if (lyapunov.form.reads_elements() && setup.method->scheme() == nullptr) {
    throw Unestablished("V reads stored elements, and only a scheme says what those are");
  }
  Process process(without_offsets(setup));
  const Lyapunov linear = lyapunov.at_origin();
  const std::vector<QuadraticForm::Square>& squares = linear.form.squares;
  std::vector<RealMatrix> maps(squares.size());
  for (Index j = 0; j < order; ++j) {
    const RealState state =
        process.start(start_with_error(setup, RealVector::Unit(order, j), linear.solution));
    for (std::size_t s = 0; s < squares.size(); ++s) {
      const RealVector column = linear.stacked(squares[s].deviation, state);
      if (j == 0) maps[s].resize(column.size(), order);
      maps[s].col(j) = column;
    }
  }
  RealMatrix matrix(order, order);
  for (std::size_t s = 0; s < squares.size(); ++s) add_gram(maps[s], squares[s].weight, matrix);
  return matrix;
}

std::vector<Transition<Real>> linear_transitions(const Setup& setup) {
  constexpr double kMostEntries = 4e6;
  const Index order = error_dimension(setup);
  require_affordable_maps(setup.sum->size(), setup.sum->dimension(), order);
  Process process(without_offsets(setup));
  if (static_cast<double>(process.draws().size()) * std::pow(order, 2) > kMostEntries) {
    throw WorkLimit("the state is too large for its second moments");
  }
  require_linear(setup);
  const RealVector origin(setup.sum->dimension());
  std::vector<Transition<Real>> transitions;
  for (const WeightedDraw& draw : process.draws()) {
    transitions.push_back({draw.probability, RealMatrix(order, order)});
  }
  for (Index j = 0; j < order; ++j) {
    auto transition = transitions.begin();
    process.for_each_successor(
        process.start(start_with_error(setup, RealVector::Unit(order, j), origin)),
        [&](const RealState& next, const WeightedDraw& /*draw*/) {
          (transition++)->map.col(j) = error_of(next, origin);
        });
  }
  return transitions;
}

std::vector<Transition<Real>> affine_transitions(const Setup& setup, const RealVector& solution) {
  std::vector<Transition<Real>> transitions = linear_transitions(setup);
  const Index order = error_dimension(setup);
  Process process(setup);
  auto transition = transitions.begin();
  process.for_each_successor(process.start(Start<RealVector>{solution}),
                             [&](const RealState& next, const WeightedDraw& /*draw*/) {
                               RealMatrix map(order + 1, order + 1);
                               map.topLeftCorner(order, order) = transition->map;
                               map.col(order).head(order) = error_of(next, solution);
                               map(order, order) = 1;
                               (transition++)->map = std::move(map);
                             });
  return transitions;
}

}  // namespace proxcheck
