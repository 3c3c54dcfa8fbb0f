#include "oracle/constants/similarity.hpp"

#include <algorithm>

#include "oracle/constants/enclosed_resolvent.hpp"
#include "oracle/constants/separable_similarity.hpp"
#include "oracle/constants/value_set.hpp"
#include "src/operators/kinks.hpp"

namespace proxcheck {
namespace {

using ExactOperator = Operator<Rational>;

constexpr const char* kLeastNormRemark = "for least-norm selections";

/// The pencils are dense in d, and δ̃² has one block for each operator.
void require_affordable(const Problem& problem, double blocks) {
  const auto d = static_cast<double>(problem.dimension());
  if (blocks * d * d * d > static_cast<double>(kWorkBudget)) {
    throw WorkLimit("the problem is too large to certify its similarity constant");
  }
}

bool same_ridge(const ExactOperator& a, const ExactOperator& b) {
  const auto left = ridge_of(a);
  const auto right = ridge_of(b);
  return left && right ? left->normal(a.dimension) == right->normal(b.dimension) : !left && !right;
}

/// Of the operator's domain. A box without an end is none.
bool has_walls(const ExactOperator& op) { return !same_domain(op, ExactOperator{}); }

template <class Same>
bool all_share(const Problem& problem, Same same) {
  return std::ranges::all_of(problem.operators,
                             [&](const auto& op) { return same(op, problem.operators.front()); });
}

struct KinkKinds {
  bool jumps;
  bool ridge;
  bool opaque = true;
};

bool has_kinks(const Problem& problem, KinkKinds kinds) {
  return std::ranges::any_of(problem.operators, [kinds](const ExactOperator& op) {
    bool found = kinds.ridge && op.has<terms::ridge>();
    for (Index j = 0; kinds.jumps && !found && j < (has_alike_knots(op) ? 1 : op.dimension); ++j) {
      for_each_knot(op, j, [&found](const auto& knot) { found = found || knot.weight != 0; });
    }
    return found;
  });
}

/// A c with ‖g(x) − g(x*)‖ ≤ c‖x − x*‖ for the operator's kinked terms g: each jump, over the
/// distance from x* to it. Not finite if x* may be on a kink.
Real jump_slope(const ExactOperator& op, KinkKinds kinds, const RealVector& x) {
  Real slope;
  op.for_each<terms::staircase>([&](const auto& term) {
    Rational highest;
    std::optional<Real> nearest;
    for (Index j = 0; j < x.size() && kinds.jumps; ++j) {
      Rational height;
      term.for_each_knot(j, [&](const terms::Knot<Rational>& knot) {
        if (knot.weight == 0) return;
        const Real distance = abs(x[j] - knot.position);
        nearest = nearest ? min(*nearest, distance) : distance;
        height += 2 * knot.weight;
      });
      highest = std::max(highest, height);
    }
    if (nearest) slope += Real(highest) / *nearest;
  });
  if (const auto ridge = ridge_of(op); ridge && kinds.ridge) {
    const RealVector normal = to_real(ridge->normal(x.size()));
    slope += squared_norm(normal) / abs(dot(normal, x) - 1);
  }
  return slope;
}

Known<std::vector<Real>> jump_slopes(const Problem& problem, KinkKinds kinds,
                                     const SolutionSource& solution, const std::string& missing) {
  if (kinds.opaque) std::ranges::for_each(problem.operators, require_known_kinks<Rational>);
  std::vector<Real> slopes(problem.size());
  if (!has_kinks(problem, kinds)) return {slopes};
  const Known<RealVector>& x = solution();
  if (!x.value) return {.why_not = x.why_not, .verdict = x.verdict};
  for (std::size_t i = 0; i < problem.size(); ++i) {
    slopes[i] = jump_slope(problem.operators[i], kinds, *x.value);
    if (slopes[i].is_finite()) continue;
    return {.why_not = missing + ": the solution lies on a kink of operator " + std::to_string(i)};
  }
  return {slopes};
}

constexpr bool is_curved_loss(terms::Capabilities can) {
  return terms::curved(can) && can.of_prediction;
}

/// Bounds the root mean square of the curved losses' change, for each unit of ‖x − x*‖.
Real curved_loss_spread(const Problem& problem, int digits) {
  if (!problem.has<is_curved_loss>()) return 0;
  const Index d = problem.dimension();
  const PencilBuilder build = [&] {
    RealMatrix g(d, d);
    for (std::size_t i = 0; i < problem.size(); ++i) {
      problem.operators[i].for_each<is_curved_loss>([&](const auto& term) {
        const Rational weight =
            problem.probabilities[i] * term.loss.greatest_curvature() * term.lipschitz();
        if (weight == 0) return;
        add_gram(to_real(ExactMatrix(term.loss.dense_features(d).transpose())), weight, g);
      });
    }
    return dense_pencil(std::move(g));
  };
  return sqrt(largest_eigenvalue(build, digits).value);
}

/// The affine parts' constant, raised by `extra`. The other terms are bounded, so far from x* the
/// ratio tends to the affine one: that is a lower bound, unless a wall keeps x near.
Similarity with_extra(const Problem& problem, Pencil<Real> (*pencil)(const FiniteSum<Real>&),
                      const Real& extra, int digits) {
  const PencilBuilder build = [pencil, sum = enclosed_sum(problem)] { return pencil(*sum); };
  const Real affine = largest_eigenvalue(build, digits).value;
  const Rational lower = std::max(affine.lower(), Rational(0));
  if (extra.is_zero()) return {lower, affine.upper(), build, true};
  const Real root = sqrt(affine) + extra;
  return {lower, (root * root).upper()};
}

/// Two operators whose shared abs terms all have their centre at x*, where 0 is admissible: a*₁ can
/// absorb half the difference of any two subgradients, as in the paper's example.
bool is_centred_pair(const Problem& problem, const SolutionSource& solution) {
  if (problem.size() != 2 || !has_kinks(problem, {true, false}) ||
      !all_share(problem, same_jumps<Rational>) || problem.has<terms::ridge>() ||
      problem.has<terms::opaque>() || problem.has<terms::curved>() || !solution().value ||
      !is_exact(*solution().value)) {
    return false;
  }
  const ExactVector x = midpoint(*solution().value);
  ExactVector mean;
  least_norm_element(mean_affine_part(problem), x, mean);
  for (Index j = 0; j < x.size(); ++j) {
    const auto centred = [&](const auto& jump) { return jump.first == x[j]; };
    if (mean[j] != 0 || !std::ranges::all_of(jumps_along(problem.operators[0], j), centred))
      return false;
  }
  return true;
}

/// Then the affine parts' ratio is reached near x*, whatever happens further out.
bool is_locally_affine(const Problem& problem, const SolutionSource& solution) {
  if (problem.has<terms::curved>() || problem.has<terms::opaque>() || !solution().value ||
      !is_exact(*solution().value)) {
    return false;
  }
  return std::ranges::all_of(enclosed_sum(problem)->operators, [&](const Operator<Real>& op) {
    return value_set(op, *solution().value).is_one_point();
  });
}

}  // namespace

Verdict Similarity::admits(const Rational& constant) const {
  if (constant < lower) return Verdict::violated;
  if (constant >= upper) return Verdict::holds;
  const Verdict by_pencil = pencil ? is_semidefinite(pencil, constant) : Verdict::undecided;
  return by_pencil == Verdict::violated && !pencil_is_sharp ? Verdict::undecided : by_pencil;
}

Pencil<Real> expected_similarity_pencil(const FiniteSum<Real>& sum) {
  const RealMatrix mean = mean_affine_part(sum).matrix;
  RealMatrix g(mean.rows(), mean.cols());
  for (std::size_t i = 0; i < sum.size(); ++i) {
    add_gram(linear_part(sum.operators[i]) - mean, sum.probabilities[i], g);
  }
  return dense_pencil(std::move(g));
}

Pencil<Real> average_similarity_pencil(const FiniteSum<Real>& sum) {
  // Σ‖Bᵢwᵢ − m‖² = Σ‖Bᵢwᵢ‖² − n‖m‖², with m tied to the mean of the Bᵢwᵢ.
  const Index d = sum.dimension();
  const Real n = sum.size();
  Pencil<Real> pencil{
      .core = RealMatrix(2 * d, 2 * d), .core_weights = RealVector(2 * d), .tied = d};
  for (Index j = 0; j < d; ++j) {
    pencil.core(j, j) = -n;
    pencil.core(d + j, j) = pencil.core(j, d + j) = 1;
  }
  for (const auto& op : sum.operators) {
    const RealMatrix b = linear_part(op);
    Pencil<Real>::Block block{RealMatrix(d, d), RealMatrix(d, 2 * d)};
    add_gram(b, 1, block.own);
    block.to_core.rightCols(d) = b.transpose() / -n;
    pencil.blocks.push_back(std::move(block));
  }
  return pencil;
}

Known<Similarity> expected_similarity(const Problem& problem, const SolutionSource& solution,
                                      int digits) {
  if (problem.size() == 1) return {Similarity{0, 0}};
  if (!all_share(problem, same_domain<Rational>)) {
    return {.why_not =
                "Assumption 2 (expected similarity) needs all operators to share one domain"};
  }
  require_affordable(problem, static_cast<double>(problem.size()));
  // A term that all share cancels from a_ξ − a, since each takes the same least-norm member.
  const KinkKinds unshared{!all_share(problem, same_jumps<Rational>),
                           !all_share(problem, same_ridge),
                           !all_share(problem, same_listed_terms<terms::opaque, Rational>)};
  const auto slopes = jump_slopes(problem, unshared, solution,
                                  "Assumption 2 (expected similarity) is not known to hold");
  if (!slopes.value) return {.why_not = slopes.why_not, .verdict = slopes.verdict};
  const auto has_slope = [](const Real& slope) { return !slope.is_zero(); };
  if (std::ranges::any_of(*slopes.value, has_slope) && is_exact(*solution().value)) {
    if (const auto least = separable_similarity(problem, midpoint(*solution().value))) {
      return {Similarity{.lower = *least, .upper = *least, .remark = kLeastNormRemark}};
    }
  }
  const bool shares_curved = all_share(problem, same_listed_terms<terms::general_curved, Rational>);
  Real mean_square;
  for (std::size_t i = 0; i < problem.size(); ++i) {
    Real slope = (*slopes.value)[i];
    if (!shares_curved) slope += lipschitz_of<terms::general_curved>(problem.operators[i]);
    mean_square += slope * slope * problem.probabilities[i];
  }
  Similarity result = with_extra(problem, expected_similarity_pencil,
                                 sqrt(mean_square) + curved_loss_spread(problem, digits), digits);
  if (has_walls(problem.operators.front()) && !is_locally_affine(problem, solution)) {
    result.lower = 0;
    result.pencil_is_sharp = false;
  }
  if (has_walls(problem.operators.front()) || has_kinks(problem, {true, true})) {
    result.remark = kLeastNormRemark;
  }
  return {result};
}

Known<Similarity> average_similarity(const Problem& problem, const SolutionSource& solution,
                                     int digits) {
  if (problem.size() == 1) return {Similarity{0, 0}};
  if (!problem.is_uniform()) {
    return {.why_not = "Assumption 3 (average similarity) needs equal probabilities"};
  }
  if (std::ranges::any_of(problem.operators, has_walls)) {
    return {.why_not = "Assumption 3 (average similarity) fails with " +
                       std::string(problem.name_of<terms::constraint>()) +
                       ", because the table can hold any normal vector"};
  }
  require_affordable(problem, 4 * static_cast<double>(problem.size()));
  Real steepest;
  if (!is_centred_pair(problem, solution)) {
    const auto slopes = jump_slopes(problem, {true, true}, solution,
                                    "Assumption 3 (average similarity) is not known to hold");
    if (!slopes.value) return {.why_not = slopes.why_not, .verdict = slopes.verdict};
    for (std::size_t i = 0; i < problem.size(); ++i) {
      const Rational smooth = lipschitz_of<terms::curved>(problem.operators[i]);
      steepest = max(steepest, (*slopes.value)[i] + smooth);
    }
  }
  return {with_extra(problem, average_similarity_pencil, steepest, digits)};
}

}  // namespace proxcheck
