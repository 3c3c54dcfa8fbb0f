#include "oracle/constants/monotonicity.hpp"
#include "properties/builtin_problems.hpp"
#include "properties/claims/claims.hpp"
#include "src/operators/kinks.hpp"

namespace proxcheck {
namespace {

constexpr bool is_unlisted(terms::Capabilities can) { return !can.affine && !terms::general(can); }

/// Whether offsets alone tell the problem's operators apart, and the shifted ones are then equal.
bool are_one_operator(const Problem& problem, const FiniteSum<Real>& shifted) {
  if (!problem.has<terms::general>() || problem.has<is_unlisted>()) return false;
  for (std::size_t i = 1; i < problem.size(); ++i) {
    if (linear_part(problem.operators[i]) != linear_part(problem.operators[0]) ||
        !same_listed_terms<terms::any>(problem.operators[i], problem.operators[0]) ||
        equal(constant_part(shifted.operators[i]), constant_part(shifted.operators[0])) !=
            Verdict::holds) {
      return false;
    }
  }
  return true;
}

/// The left side of Assumptions 2 and 3 for these elements a_i, at the best admissible a*_i. That
/// is the least variance at x* once each operator is shifted by ā − a_i, which leaves x* in place.
Real least_deviation(const Analysis& analysis, const std::vector<RealVector>& elements) {
  if (elements.size() == 1) return 0;  // an enclosure minus itself would not show that
  FiniteSum<Real> shifted = *analysis.enclosed();
  RealVector mean(shifted.dimension());
  for (std::size_t i = 0; i < shifted.size(); ++i) mean += elements[i] * shifted.probabilities[i];
  for (std::size_t i = 0; i < shifted.size(); ++i) {
    RealVector& offset = shifted.operators[i].offset;
    offset = (offset.size() == 0 ? mean : RealVector(offset + mean)) - elements[i];
  }
  if (are_one_operator(analysis.problem(), shifted)) return 0;  // nor that
  return least_variance_selections(shifted, need(analysis.solution())).sigma2;
}

struct Sides {
  Real deviation;
  Real distance2;
};

/// Both sides of the assumption, with operator i taken at points[i], or at the only point.
Sides sides_at(const Analysis& analysis, const std::vector<ExactVector>& points,
               const std::vector<ExactVector>& table = {}) {
  const FiniteSum<Real>& sum = *analysis.enclosed();
  std::vector<RealVector> elements(sum.size());
  Real distance2;
  // At one point, shared terms add the same to each element. Their enclosures would not cancel.
  const bool cancels = points.size() == 1 && sum.has<terms::irrational>() &&
                       std::ranges::all_of(sum.operators, [&sum](const auto& op) {
                         return op.terms == sum.operators[0].terms;
                       });
  for (std::size_t i = 0; i < sum.size(); ++i) {
    const RealVector point = to_real(points[i % points.size()]);
    Operator<Real> op = sum.operators[i];
    if (cancels) op.terms.clear();
    least_norm_element(op, point, elements[i]);
    if (!table.empty()) elements[i] = to_real(table[i]);
    distance2 += squared_distance(point, need(analysis.solution())) * sum.probabilities[i];
  }
  return {least_deviation(analysis, elements), distance2};
}

void require_least(const Real& deviation, const Real& distance2, const Rational& constant,
                   Outcome& outcome) {
  outcome.require_at_most(deviation, distance2 * constant, "the mean deviation");
  outcome.require(below(distance2 * Rational(constant * (1 - power(Rational(10), -7))), deviation),
                  "the constant lowered by one part in 1e7 is refuted");
}

Outcome check_valid(const Trial& trial) {
  const Application applied = trial.application();
  const Start<ExactVector>& start = applied.start;
  return decide_outcome([&](Outcome& outcome) {
    const auto [deviation, distance2] =
        sides_at(trial.analysis, start.w0.empty() ? std::vector{start.x0} : start.w0, start.a0);
    outcome.require_at_most(deviation, distance2 * applied.parameters.spread2,
                            "the mean deviation");
  });
}

/// The pencil only proposes the points. The assumption itself is evaluated at them.
Outcome check_least(const Trial& trial) {
  need(trial.problem().is_affine(), "the least constant is known for affine operators only");
  const Bound& guarantee = trial.guarantee();
  const Rational constant = need(guarantee.spread_bound(guarantee.spread, trial.analysis));
  const bool expected = guarantee.spread == Spread::expected_similarity;
  const Similarity& similarity =
      need(expected ? trial.analysis.delta2() : trial.analysis.delta_tilde2());
  if (constant == 0) return {verdict_of(similarity.upper == 0), "the constant 0 is not valid"};
  const ExactVector direction = largest_eigenvalue(similarity.pencil, 12).vector;
  const ExactVector solution = midpoint(need(trial.analysis.solution()));
  std::vector<ExactVector> points(expected ? 1 : trial.problem().size(), solution);
  for (Index j = 0; j < std::ssize(points) * solution.size(); ++j) {
    at(points, j / solution.size())[j % solution.size()] += direction[j];
  }
  return decide_outcome([&](Outcome& outcome) {
    const auto [deviation, distance2] = sides_at(trial.analysis, points);
    require_least(deviation, distance2, constant, outcome);
  });
}

Outcome check_order(const Trial& trial) {
  need(trial.problem().is_affine(), "the least constants are known for affine operators only");
  const Rational average = trial.application().parameters.spread2;
  const Similarity& expected = need(trial.analysis.delta2());
  Outcome outcome;
  outcome.require(expected.admits(average), "the square of delta-tilde is a valid delta^2");
  if (average > 0) outcome.closeness = (Real(expected.lower) / average).approximate();
  return outcome;
}

/// With n = 2 both sides are equal and usually irrational, so enclosures of them never separate.
Outcome check_upper_bound(const Trial& trial) {
  need(trial.problem().is_affine(), "the bound is about affine operators");
  const Rational variance = hessian_variance(trial.problem(), 9, Rounding::up);
  const Similarity& expected = need(trial.analysis.delta2());
  Outcome outcome;
  outcome.require(expected.admits(variance), "the mean of |B_i - B|^2 is a valid delta^2");
  if (variance > 0) outcome.closeness = (Real(expected.lower) / variance).approximate();
  return outcome;
}

Case generate_paper_example(const Dice& dice) {
  Die die = dice.shape();
  return {instance_of(paper_example(generate_mu(die) * die.positive()))};
}

/// The example is shifted by μ(x − 1), which changes no deviation, so both forms are checked.
Outcome check_paper_example(const Trial& trial) {
  const Problem& problem = trial.problem();
  const Rational mu = valid_mu(trial.analysis, trial.instance);
  const auto same = [](const Operator<Rational>& a, const Operator<Rational>& b) {
    return a.dimension == 1 && a.abs.size() == 1 && a.box.empty() && !a.loss && a.terms.empty() &&
           linear_part(a) == linear_part(b) && constant_part(a) == constant_part(b) &&
           a.abs[0].weight == b.abs[0].weight && a.abs[0].center_at(0) == b.abs[0].center_at(0);
  };
  need(problem.is_uniform() &&
           std::ranges::equal(problem.operators, paper_example(mu).operators, same),
       "this is not the paper's example");
  const Analysis printed(std::make_shared<const Problem>(paper_example(0)),
                         trial.analysis.digits());
  const Rational delta2 = trial.application().parameters.spread2;
  return decide_outcome([&](Outcome& outcome) {
    outcome.require_equal(delta2, 4, "delta^2");
    outcome.require_equal(need(trial.analysis.selections()).sigma2, 1, "sigma^2");
    outcome.require(verdict_of(need(trial.analysis.delta_tilde2())
                                   .admits((mu * mu + (mu + 4) * (mu + 4)) / 2) == Verdict::holds),
                    "delta-tilde^2 = (mu^2 + (mu+4)^2)/2 is valid");
    const auto [near, near_distance2] = sides_at(printed, {trial.start().x0});
    outcome.require_at_most(near, near_distance2 * delta2, "the mean deviation");
    // Near x* another a* does better than the paper's, so δ = 2 is reached only in the limit.
    const auto [far, far_distance2] = sides_at(printed, {ExactVector::Constant(1, 1'000'000'000)});
    require_least(far, far_distance2, delta2, outcome);
  });
}

}  // namespace

Rational hessian_variance(const Problem& problem, int digits, Rounding side) {
  const ExactMatrix mean = mean_affine_part(problem).matrix;
  Rational sum;
  for (std::size_t i = 0; i < problem.size(); ++i) {
    const Real norm2 =
        linear_norm2(affine_operator<Rational>(linear_part(problem.operators[i]) - mean), digits);
    sum += problem.probabilities[i] * (side == Rounding::up ? norm2.upper() : norm2.lower());
  }
  return sum;
}

void add_similarity(Catalogue& catalogue) {
  const auto add = [&](const char* id, const char* statement, Evidence evidence, const char* method,
                       const char* proof, Operators operators, auto check) {
    catalogue.claims.push_back({id, statement, evidence, method, proof,
                                problems(recipe_for(catalogue.subject.about(method), operators)),
                                check});
  };
  add("similarity.expected", "Assumption 2 holds with the certified delta.",
      Evidence::sampled_states, "sppm-oc", "", Operators::any, check_valid);
  add("similarity.expected-least", "For affine operators, delta cannot be lowered.",
      Evidence::sampled_states, "sppm-oc", "", Operators::affine, check_least);
  add("similarity.average", "Assumption 3 holds with the certified delta-tilde.",
      Evidence::sampled_states, "point-saga", "", Operators::any, check_valid);
  add("similarity.average-least", "For affine operators, delta-tilde cannot be lowered.",
      Evidence::sampled_states, "point-saga", "", Operators::affine, check_least);
  add("similarity.order", "delta <= delta-tilde.", Evidence::all_starts, "point-saga",
      "similarity_order", Operators::affine, check_order);
  add("similarity.upper-bound", "delta^2 is at most the mean of |B_i - B|^2.", Evidence::all_starts,
      "sppm-oc", "erratum4_repair", Operators::affine, check_upper_bound);
  catalogue.claims.push_back({"similarity.paper-example",
                              "On the paper's set-valued example, delta = 2 is valid and least.",
                              Evidence::sampled_states, "sppm-oc", "set_valued_instance",
                              generate_paper_example, check_paper_example});
}

}  // namespace proxcheck
