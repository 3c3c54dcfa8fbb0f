#include "oracle/constants/similarity.hpp"

#include <algorithm>

#include "oracle/constants/enclosed_resolvent.hpp"
#include "oracle/constants/value_set.hpp"

namespace proxcheck {
namespace {

using ExactOperator = Operator<Rational>;

/// The pencils are dense in d, and δ̃² has one block for each operator.
void require_affordable(const Problem& problem, double blocks) {
  const auto d = static_cast<double>(problem.dimension());
  if (blocks * d * d * d > static_cast<double>(kWorkBudget)) {
    throw WorkLimit("the problem is too large to certify its similarity constant");
  }
}

Bounds<Rational> side_of_box(const ExactOperator& op, Index j) {
  return op.box.empty() ? Bounds<Rational>{} : at(op.box, j);
}

bool same_box(const ExactOperator& a, const ExactOperator& b) {
  for (Index j = 0; j < a.dimension && !(a.box.empty() && b.box.empty()); ++j) {
    if (side_of_box(a, j) != side_of_box(b, j)) return false;
  }
  return true;
}

bool has_box(const ExactOperator& op) { return !same_box(op, ExactOperator{}); }

bool same_abs_terms(const ExactOperator& a, const ExactOperator& b) {
  return std::ranges::is_permutation(a.abs, b.abs, [&](const auto& left, const auto& right) {
    return left.weight == right.weight && left.has_center_of(right, a.dimension);
  });
}

bool same_hinge(const ExactOperator& a, const ExactOperator& b) {
  if (!a.has_loss(LossKind::hinge) || !b.has_loss(LossKind::hinge)) {
    return a.has_loss(LossKind::hinge) == b.has_loss(LossKind::hinge);
  }
  return a.loss->dense_features(a.dimension) * a.loss->label ==
         b.loss->dense_features(b.dimension) * b.loss->label;
}

template <class Same>
bool all_share(const Problem& problem, Same same) {
  return std::ranges::all_of(problem.operators,
                             [&](const auto& op) { return same(op, problem.operators.front()); });
}

struct KinkKinds {
  bool abs;
  bool hinge;
};

bool has_kinks(const Problem& problem, KinkKinds kinds) {
  return std::ranges::any_of(problem.operators, [kinds](const ExactOperator& op) {
    const auto weighs = [](const AbsTerm<Rational>& term) { return term.weight != 0; };
    return (kinds.abs && std::ranges::any_of(op.abs, weighs)) ||
           (kinds.hinge && op.has_loss(LossKind::hinge));
  });
}

/// A c with ‖g(x) − g(x*)‖ ≤ c‖x − x*‖ for the operator's kinked terms g: each jump, over the
/// distance from x* to it. Not finite if x* may be on a kink.
Real jump_slope(const ExactOperator& op, KinkKinds kinds, const RealVector& x) {
  Real slope;
  for (const auto& term : op.abs) {
    if (!kinds.abs || term.weight == 0) continue;
    Real nearest = abs(x[0] - term.center_at(0));
    for (Index j = 1; j < x.size(); ++j) nearest = min(nearest, abs(x[j] - term.center_at(j)));
    slope += Real(2 * term.weight) / nearest;
  }
  if (kinds.hinge && op.has_loss(LossKind::hinge)) {
    const RealVector normal =
        to_real(ExactVector(op.loss->dense_features(x.size()) * op.loss->label));
    slope += squared_norm(normal) / abs(dot(normal, x) - 1);
  }
  return slope;
}

Known<std::vector<Real>> jump_slopes(const Problem& problem, KinkKinds kinds,
                                     const SolutionSource& solution, const std::string& missing) {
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

/// The logistic loss's second derivative is at most y²/4.
Rational logistic_curvature(const ExactOperator& op) {
  return op.has_loss(LossKind::logistic) ? op.loss->label * op.loss->label / 4 : Rational(0);
}

/// Bounds the root mean square of the logistic terms' change, for each unit of ‖x − x*‖.
Real logistic_spread(const Problem& problem, int digits) {
  if (!problem.has_loss(LossKind::logistic)) return 0;
  const Index d = problem.dimension();
  const PencilBuilder build = [&] {
    RealMatrix g(d, d);
    for (std::size_t i = 0; i < problem.size(); ++i) {
      const ExactOperator& op = problem.operators[i];
      const Rational curvature = logistic_curvature(op);
      if (curvature == 0) continue;
      const Rational weight =
          problem.probabilities[i] * curvature * curvature * op.loss->squared_norm();
      add_gram(to_real(ExactMatrix(op.loss->dense_features(d).transpose())), weight, g);
    }
    return dense_pencil(std::move(g));
  };
  return sqrt(largest_eigenvalue(build, digits).value);
}

/// The affine parts' constant, raised by `extra`. The other terms are bounded, so far from x* the
/// ratio tends to the affine one: that is a lower bound, unless a box keeps x near.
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
      !all_share(problem, same_abs_terms) || problem.has_loss(LossKind::hinge) ||
      problem.has_loss(LossKind::logistic) || !solution().value || !is_exact(*solution().value)) {
    return false;
  }
  const ExactVector x = midpoint(*solution().value);
  ExactVector mean;
  least_norm_element(mean_affine_part(problem), x, mean);
  for (Index j = 0; j < x.size(); ++j) {
    const auto centred = [&](const AbsTerm<Rational>& term) { return term.center_at(j) == x[j]; };
    if (mean[j] != 0 || !std::ranges::all_of(problem.operators[0].abs, centred)) return false;
  }
  return true;
}

/// Then the affine parts' ratio is reached near x*, whatever happens further out.
bool is_locally_affine(const Problem& problem, const SolutionSource& solution) {
  if (problem.has_loss(LossKind::logistic) || !solution().value || !is_exact(*solution().value)) {
    return false;
  }
  return std::ranges::all_of(enclosed_sum(problem)->operators, [&](const Operator<Real>& op) {
    const ValueSet set = value_set(op, *solution().value);
    for (Index j = 0; j < op.dimension; ++j) {
      if (set.has_slack(j)) return false;
    }
    return !set.hinge;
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
  if (!all_share(problem, same_box)) {
    return {.why_not =
                "Assumption 2 (expected similarity) needs all operators to share one domain"};
  }
  require_affordable(problem, static_cast<double>(problem.size()) / 4);
  // A term that all share cancels from a_ξ − a, since each takes the same least-norm member.
  const KinkKinds unshared{!all_share(problem, same_abs_terms), !all_share(problem, same_hinge)};
  const auto slopes = jump_slopes(problem, unshared, solution,
                                  "Assumption 2 (expected similarity) is not known to hold");
  if (!slopes.value) return {.why_not = slopes.why_not, .verdict = slopes.verdict};
  Real mean_square;
  for (std::size_t i = 0; i < problem.size(); ++i) {
    mean_square += (*slopes.value)[i] * (*slopes.value)[i] * problem.probabilities[i];
  }
  Similarity result = with_extra(problem, expected_similarity_pencil,
                                 sqrt(mean_square) + logistic_spread(problem, digits), digits);
  if (has_box(problem.operators.front()) && !is_locally_affine(problem, solution)) {
    result.lower = 0;
    result.pencil_is_sharp = false;
  }
  if (has_box(problem.operators.front()) || has_kinks(problem, {true, true})) {
    result.remark = "for least-norm selections";
  }
  return {result};
}

Known<Similarity> average_similarity(const Problem& problem, const SolutionSource& solution,
                                     int digits) {
  if (problem.size() == 1) return {Similarity{0, 0}};
  if (!problem.is_uniform()) {
    return {.why_not = "Assumption 3 (average similarity) needs equal probabilities"};
  }
  if (std::ranges::any_of(problem.operators, has_box)) {
    return {.why_not =
                "Assumption 3 (average similarity) fails with a box, because the table can hold "
                "any normal vector"};
  }
  require_affordable(problem, 4 * static_cast<double>(problem.size()));
  Real steepest;
  if (!is_centred_pair(problem, solution)) {
    const auto slopes = jump_slopes(problem, {true, true}, solution,
                                    "Assumption 3 (average similarity) is not known to hold");
    if (!slopes.value) return {.why_not = slopes.why_not, .verdict = slopes.verdict};
    for (std::size_t i = 0; i < problem.size(); ++i) {
      const ExactOperator& op = problem.operators[i];
      const Rational smooth = op.loss ? logistic_curvature(op) * op.loss->squared_norm() : 0;
      steepest = max(steepest, (*slopes.value)[i] + smooth);
    }
  }
  return {with_extra(problem, average_similarity_pencil, steepest, digits)};
}

}  // namespace proxcheck
