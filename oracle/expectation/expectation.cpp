#include "oracle/expectation/expectation.hpp"

#include <cmath>

#include "oracle/constants/size_limits.hpp"
#include "oracle/expectation/moment_sequence.hpp"
#include "oracle/expectation/second_moment.hpp"
#include "oracle/expectation/successor_sums.hpp"
#include "oracle/verified/steps/expectation_in_double.hpp"

namespace proxcheck {
namespace {

void add_leaves(Process& process, const RealState& state, const Real& probability,
                std::uint64_t depth, const Lyapunov& lyapunov, Moments& sum) {
  if (depth == 0) {
    sum.distance2.add_product(probability, lyapunov.distance2(state));
    sum.lyapunov.add_product(probability, lyapunov(state));
    return;
  }
  const SuccessorValue value = depth == 1 ? lyapunov_after(process, state, lyapunov) : nullptr;
  process.for_each_successor(state, [&](const RealState& next, const WeightedDraw& draw) {
    const Real chance = probability * draw.probability;
    if (depth > 1) return add_leaves(process, next, chance, depth - 1, lyapunov, sum);
    sum.distance2.add_product(chance, lyapunov.distance2(next));
    sum.lyapunov.add_product(chance, value(next, draw.draw));
  });
}

/// A low estimate, to refuse at once a level of the tree that the budget could never pay for.
double work_of_level(const Process& process, std::uint64_t depth) {
  const Setup& setup = process.setup();
  const double leaves = std::pow(process.draws().size(), depth);
  const double exact_resolvent = setup.is_affine() ? 30 : 600;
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

/// The two rows that turn packed second moments into E‖x − x*‖² and E V.
RealMatrix moment_rows(const SecondMomentMap<Real>& phi, const ExpectationQuery& query) {
  const Lyapunov& lyapunov = query.lyapunov;
  const RealMatrix p = lyapunov.has_form() ? lyapunov_matrix(query.setup, lyapunov) : RealMatrix();
  RealMatrix rows(2, phi.packed_size());
  for (Index j = 0; j + 1 < phi.order(); ++j) {
    const bool in_x = j < lyapunov.solution.size();
    rows(0, SecondMomentMap<Real>::packed(j, j)) = in_x ? 1 : 0;
    rows(1, SecondMomentMap<Real>::packed(j, j)) = in_x ? 1 : lyapunov.weight;
    for (Index i = j; i < p.rows(); ++i) {
      rows(1, SecondMomentMap<Real>::packed(i, j)) = p(i, j) * (i == j ? 1 : 2);
    }
  }
  return rows;
}

bool report(const MomentObserver& observe, std::uint64_t k, const RealVector& both) {
  return observe(k, {both[0], both[1]});
}

RealVector first_moments(const ExpectationQuery& query, const SecondMomentMap<Real>& phi) {
  const Index order = phi.order() - 1;
  RealVector e = RealVector::Constant(order + 1, 1);
  e.head(order) = error_of(Process(query.setup).start(query.start), query.lyapunov.solution);
  RealVector s(phi.packed_size());
  for (Index i = 0; i <= order; ++i) {
    for (Index j = 0; j <= i; ++j) s[SecondMomentMap<Real>::packed(i, j)] = e[i] * e[j];
  }
  return s;
}

void recur(const ExpectationQuery& query, const SecondMomentMap<Real>& phi, const RealMatrix& rows,
           const MomentObserver& observe) {
  constexpr Index kLargestPackedSize = 700;
  RealVector s = first_moments(query, phi);
  const bool tabulate = 4 * query.steps > static_cast<std::uint64_t>(phi.order()) + 7 &&
                        phi.packed_size() <= kLargestPackedSize;
  const RealMatrix table = tabulate ? phi.as_matrix() : RealMatrix();
  std::uint64_t k = 0;
  // Fractions have no radius to fear, and squaring a matrix of them would cost far more.
  for (; !tabulate || is_exact(s) || !MomentSequence::pays(s.size(), query.steps); ++k) {
    if (!report(observe, k, product(rows, RealMatrix(s))) || k == query.steps) return;
    s = tabulate ? RealVector(product(table, RealMatrix(s))) : phi.apply(s);
  }
  MomentSequence sequence(table, s, rows, query.steps - k);
  while (report(observe, k, sequence.next()) && k < query.steps) ++k;
}

SecondMomentMap<Real> moment_map(const ExpectationQuery& query) {
  return SecondMomentMap<Real>(affine_transitions(query.setup, query.lyapunov.solution));
}

/// Where the tree ends, the message also says why nothing better was used.
void walk_tree_instead(const ExpectationQuery& query, const MomentObserver& observe,
                       const Unestablished& gap) {
  try {
    expect_by_tree(query, observe);
  } catch (const Imprecise&) {
    throw;
  } catch (const Unestablished&) {
    throw;
  } catch (const WorkLimit& limit) {
    throw WorkLimit(std::string(limit.what()) + ", and " + gap.what());
  }
}

}  // namespace

void expect_by_tree(const ExpectationQuery& query, const MomentObserver& observe) {
  require_affordable_elements(query.setup.sum->size(), query.setup.sum->dimension());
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
  const SecondMomentMap<Real> phi = moment_map(query);
  recur(query, phi, moment_rows(phi, query), observe);
}

MomentSequence moment_sequence(const ExpectationQuery& query) {
  const SecondMomentMap<Real> phi = moment_map(query);
  return {phi.as_matrix(), first_moments(query, phi), moment_rows(phi, query), query.steps};
}

void expect_moments(const ExpectationQuery& query, const MomentObserver& observe) {
  if (is_large(*query.setup.sum) && verified::expect_in_double(query, observe)) return;
  if (!query.setup.is_affine() || query.steps <= 1) return expect_by_tree(query, observe);
  std::optional<SecondMomentMap<Real>> phi;
  RealMatrix rows;
  // Without the recursion, the first levels of the tree may still be within reach.
  try {
    phi = moment_map(query);
    rows = moment_rows(*phi, query);
  } catch (const Imprecise&) {
    throw;
  } catch (const Unestablished& gap) {
    return walk_tree_instead(query, observe, gap);
  } catch (const WorkLimit&) {
    return expect_by_tree(query, observe);
  }
  recur(query, *phi, rows, observe);
}

}  // namespace proxcheck
