#include "oracle/expectation/successor_sums.hpp"

namespace proxcheck {

SuccessorValue sum_over_points(const Process& process, const RealState& state,
                               const std::function<Real(const RealState&, std::size_t j)>& term) {
  // A ball less itself is not 0, so the terms that stay are gathered from both ends.
  const std::size_t count = state.w.size();
  std::vector<Real> own(count);
  std::vector<Real> before(count + 1);
  std::vector<Real> after(count + 1);
  for (std::size_t j = 0; j < count; ++j) before[j + 1] = before[j] + (own[j] = term(state, j));
  for (std::size_t j = count; j > 0; --j) after[j - 1] = after[j] + own[j - 1];
  return [&process, term, count, before, after](const RealState& next, const Draw<>& draw) {
    const std::vector<std::size_t> reach = process.reach_of(draw);
    if (reach.size() == 1) return before[reach[0]] + term(next, reach[0]) + after[reach[0] + 1];
    Real sum;
    for (std::size_t j = 0; j < count; ++j) sum += term(next, j);
    return sum;
  };
}

SuccessorValue lyapunov_after(const Process& process, const RealState& state,
                              const Lyapunov& lyapunov) {
  if (lyapunov.has_form() || !process.shape().has_table()) {
    return [&lyapunov](const RealState& next, const Draw<>& /*draw*/) { return lyapunov(next); };
  }
  const auto distance2 = [&lyapunov](const RealState& own, std::size_t j) {
    return squared_distance(own.w[j], lyapunov.solution);
  };
  return [&lyapunov, points = sum_over_points(process, state, distance2)](const RealState& next,
                                                                          const Draw<>& draw) {
    return lyapunov.distance2(next) + points(next, draw) * lyapunov.weight;
  };
}

Real expect_after(Process& process, const RealState& state, const SuccessorValue& value) {
  Real mean;
  process.for_each_successor(state, [&](const RealState& next, const WeightedDraw& weighted) {
    mean.add_product(weighted.probability, value(next, weighted.draw));
  });
  return mean;
}

}  // namespace proxcheck
