#include "oracle/certificates/certificate.hpp"

#include "oracle/constants/size_limits.hpp"
#include "oracle/expectation/linear_dynamics.hpp"

namespace proxcheck {
namespace {

/// The transitions may also act on a constant after the error, which gets no weight here.
Pencil<Real> dense_contraction(const Setup& setup, const Real& weight,
                               const std::vector<Transition<Real>>& transitions) {
  const Index d = setup.sum->dimension();
  const Index order = error_dimension(setup);
  const Index size = transitions.front().map.cols();
  Pencil<Real> pencil = dense_pencil(RealMatrix(size, size));
  for (const auto& [probability, map] : transitions) {
    add_gram(map.topRows(d), probability, pencil.core);
    add_gram(map.middleRows(d, order - d), probability * weight, pencil.core);
  }
  for (Index j = d; j < order; ++j) pencil.core_weights[j] = weight;
  return pencil;
}

/// What a draw of i makes of x and w_i, as linear maps of (w_i, x, mean), and the matrix B_i.
struct SlotResponse {
  RealMatrix x;
  RealMatrix w;
  RealMatrix element;
};

SlotResponse probe_slot(Process& process, RealState& state, std::size_t i) {
  const Index d = state.x.size();
  SlotResponse response{RealMatrix(d, 3 * d), RealMatrix(d, 3 * d), RealMatrix(d, d)};
  const auto clear = [&] { state.x = state.mean = state.w[i] = state.table[i] = RealVector(d); };
  for (Index j = 0; j < 3 * d; ++j) {
    clear();
    (j < d ? state.w[i] : j < 2 * d ? state.x : state.mean)[j % d] = 1;
    if (j < d) {
      process.family().element(i, state.w[i], state.table[i]);
      response.element.col(j) = state.table[i];
    }
    process.step(state, {i, false});
    response.x.col(j) = state.x;
    response.w.col(j) = state.w[i];
  }
  clear();
  return response;
}

/// Blocks w_i around a core of x, the table's mean, and the multipliers that tie it to the blocks.
Pencil<Real> table_contraction(const Setup& setup, const Real& weight) {
  const Index d = setup.sum->dimension();
  require_affordable_blocks(setup.sum->size(), d);
  Process process(setup);
  RealState state = process.start(Start<RealVector>{RealVector(d)});
  Pencil<Real> pencil{.block_weight = weight,
                      .core = RealMatrix(3 * d, 3 * d),
                      .core_weights = RealVector(3 * d),
                      .tied = d};
  for (Index j = 0; j < d; ++j) {
    pencil.core_weights[j] = 1;
    pencil.core(d + j, 2 * d + j) = pencil.core(2 * d + j, d + j) = 1;
  }
  for (const auto& [draw, probability] : process.draws()) {
    const SlotResponse response = probe_slot(process, state, draw.sample);
    RealMatrix g(3 * d, 3 * d);
    add_gram(response.x, probability, g);
    add_gram(response.w, probability * weight, g);
    for (Index j = 0; j < d; ++j) g(j, j) += (Real(1) - probability) * weight;
    pencil.core.topLeftCorner(2 * d, 2 * d) += g.bottomRightCorner(2 * d, 2 * d);
    RealMatrix to_core(d, 3 * d);
    to_core.leftCols(2 * d) = g.topRightCorner(d, 2 * d);
    to_core.rightCols(d) = response.element.transpose() / -Real(setup.sum->size());
    pencil.blocks.push_back({g.topLeftCorner(d, d), std::move(to_core)});
  }
  return pencil;
}

/// An eigenvector of either pencil as a start, rounded to so many decimal places.
Start<ExactVector> rounded_start(const Setup& setup, const ExactVector& vector, int places) {
  const Index d = setup.sum->dimension();
  const Index order = error_dimension(setup);
  const Index x_position = setup.method->shape.memory == Memory::table ? order - d : 0;
  const Rational scale = power(Rational(10), places);
  RealVector e(order);
  for (Index j = 0; j < order; ++j) {
    const Rational& entry = vector[(j + x_position) % order];
    e[j] = Rational(to_integer(entry * scale, Rounding::nearest)) / scale;
  }
  return converted<Rational>(start_with_error(setup, e, RealVector(d)),
                             [](const Real& entry) { return entry.midpoint(); });
}

}  // namespace

Certificate::Certificate(Setup setup, Rational weight)
    : linear_(without_offsets(std::move(setup))), weight_(std::move(weight)) {}

PencilBuilder Certificate::builder() const {
  return [this] {
    return linear_.method->shape.memory == Memory::table
               ? table_contraction(linear_, weight_)
               : dense_contraction(linear_, weight_, linear_transitions(linear_));
  };
}

Verdict Certificate::admits(const Rational& factor) const {
  return is_semidefinite(builder(), factor);
}

Enclosure Certificate::sharp_factor(int digits) const {
  return Enclosure::of_nonnegative(largest_eigenvalue(builder(), digits).value);
}

bool Certificate::exceeds(const Start<ExactVector>& start, const Rational& factor) const {
  const Lyapunov lyapunov{RealVector(start.x0.size()), weight_};
  return Verdict::violated == decide([&] {
           Process process(linear_);
           const RealState state = process.start(start);
           return at_most(process.expect_next(state, lyapunov), lyapunov(state) * factor);
         });
}

std::optional<Start<ExactVector>> Certificate::counterexample(const Rational& factor) const {
  constexpr int kMostDigits = 1000;
  // The quotient errs by the square of the vector's error, so half as many places are enough.
  int places = 1;
  for (int digits = 12; digits < kMostDigits; digits *= 3) {
    const Eigenpair top = largest_eigenvalue(builder(), digits);
    if (top.value.lower() <= factor) continue;
    for (; places <= 2 * digits; places *= 2) {
      Start<ExactVector> start = rounded_start(linear_, top.vector, places);
      if (exceeds(start, factor)) return start;
    }
    places = digits / 2;
  }
  return std::nullopt;
}

Verdict holds_with_noise(const Setup& setup, const Lyapunov& lyapunov, const Rational& factor,
                         const Rational& noise) {
  if (noise == 0) {
    return both(Certificate(setup, lyapunov.weight).admits(factor),
                rests_at_solution(setup, lyapunov.solution));
  }
  const PencilBuilder build = [&] {
    Pencil<Real> pencil =
        dense_contraction(setup, lyapunov.weight, affine_transitions(setup, lyapunov.solution));
    const Index constant = error_dimension(setup);
    pencil.core(constant, constant) += Rational(factor - noise);
    return pencil;
  };
  return is_semidefinite(build, factor);
}

Verdict rests_at_solution(const Setup& setup, const RealVector& solution) {
  return decide([&] {
    Process process(setup);
    Verdict verdict = Verdict::holds;
    process.for_each_successor(process.start(Start<RealVector>{solution}),
                               [&](const RealState& next, const WeightedDraw& weighted) {
                                 verdict = both(verdict, equal(next.x, solution));
                                 if (next.w.empty()) return;
                                 const auto& moved = next.w[weighted.draw.sample % next.w.size()];
                                 verdict = both(verdict, equal(moved, solution));
                               });
    return verdict;
  });
}

}  // namespace proxcheck
