#include <cmath>

#include <proxcheck/oracle/expectation.hpp>
#include <proxcheck/oracle/second_moment.hpp>

namespace proxcheck {
namespace {

void add_leaves(Process& process, const RealState& state, const Real& probability,
                std::uint64_t depth, const Lyapunov& lyapunov, Moments& sum) {
  if (depth == 0) {
    sum.distance2.add_product(probability, lyapunov.distance2(state));
    sum.lyapunov.add_product(probability, lyapunov(state));
    return;
  }
  process.for_each_successor(state, [&](const RealState& next, const WeightedDraw& draw) {
    add_leaves(process, next, probability * draw.probability, depth - 1, lyapunov, sum);
  });
}

/// A low estimate, to refuse at once a level of the tree that the budget could never pay for.
double work_of_level(const Process& process, std::uint64_t depth) {
  const Setup& setup = process.setup();
  const double leaves = std::pow(process.draws().size(), depth);
  const double exact_resolvent = setup.sum->is_affine() ? 30 : 600;
  return leaves * (2 * static_cast<double>(error_dimension(setup)) +
                   exact_resolvent * static_cast<double>(setup.sum->dimension()));
}

/// With one draw the tree is a path, which need not be walked again for each depth.
void expect_on_path(Process& process, RealState state, const ExpectationQuery& query,
                    const MomentObserver& observe) {
  for (std::uint64_t k = 0;
       observe(k, {query.lyapunov.distance2(state), query.lyapunov(state)}) && k < query.steps;
       ++k) {
    process.step(state, process.draws().front().draw);
  }
}

Moments moments_in(const RealVector& s, Index order, const Lyapunov& lyapunov) {
  Real distance2;
  Real memory;
  for (Index j = 0; j < order; ++j) {
    (j < lyapunov.solution.size() ? distance2 : memory) += s[SecondMomentMap<Real>::packed(j, j)];
  }
  return {distance2, distance2 + memory * lyapunov.weight};
}

void recur(const ExpectationQuery& query, const SecondMomentMap<Real>& phi,
           const MomentObserver& observe) {
  constexpr Index kLargestPackedSize = 700;
  const Index order = phi.order() - 1;
  RealVector e = RealVector::Constant(order + 1, 1);
  e.head(order) = error_of(Process(query.setup).start(query.start), query.lyapunov.solution);
  RealVector s(phi.packed_size());
  for (Index i = 0; i <= order; ++i) {
    for (Index j = 0; j <= i; ++j) s[SecondMomentMap<Real>::packed(i, j)] = e[i] * e[j];
  }
  const bool tabulate = 4 * query.steps > static_cast<std::uint64_t>(order) + 8 &&
                        phi.packed_size() <= kLargestPackedSize;
  const RealMatrix table = tabulate ? phi.as_matrix() : RealMatrix();
  for (std::uint64_t k = 0; observe(k, moments_in(s, order, query.lyapunov)) && k < query.steps;
       ++k) {
    s = tabulate ? RealVector(product(table, RealMatrix(s))) : phi.apply(s);
  }
}

SecondMomentMap<Real> moment_map(const ExpectationQuery& query) {
  return SecondMomentMap<Real>(affine_transitions(query.setup, query.lyapunov.solution));
}

}  // namespace

void expect_by_tree(const ExpectationQuery& query, const MomentObserver& observe) {
  Process process(query.setup);
  const RealState root = process.start(query.start);
  if (process.draws().size() == 1) return expect_on_path(process, root, query, observe);
  for (std::uint64_t k = 0; k <= query.steps; ++k) {
    if (work_of_level(process, k) > static_cast<double>(current_arithmetic().work)) {
      throw WorkLimit("the tree of draws is too large at step " + std::to_string(k));
    }
    Moments sum;
    add_leaves(process, root, 1, k, query.lyapunov, sum);
    if (!observe(k, sum)) return;
  }
}

void expect_by_recursion(const ExpectationQuery& query, const MomentObserver& observe) {
  recur(query, moment_map(query), observe);
}

void expect_moments(const ExpectationQuery& query, const MomentObserver& observe) {
  std::optional<SecondMomentMap<Real>> phi;
  try {
    if (query.setup.sum->is_affine() && query.steps > 1) phi = moment_map(query);
  } catch (const Imprecise&) {
    throw;
  } catch (const WorkLimit&) {
    // The first levels of the tree may still be within reach.
  }
  return phi ? recur(query, *phi, observe) : expect_by_tree(query, observe);
}

}  // namespace proxcheck
