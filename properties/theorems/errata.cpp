#include <set>

#include "oracle/constants/monotonicity.hpp"
#include "oracle/constants/value_set.hpp"
#include "oracle/expectation/linear_dynamics.hpp"
#include "properties/builtin_problems.hpp"
#include "properties/claims/claims.hpp"
#include "src/multiprecision/number_text.hpp"

// Statements that are false as the paper prints them. Each check computes the refutation from its
// witness, and is `violated` only if that computation goes through.
namespace proxcheck {
namespace {

ExactVector on_line(const Rational& x) { return ExactVector::Constant(1, x); }

Outcome refuted_if(bool refuted, std::string how) {
  if (!refuted) return {Verdict::undecided, "the witness did not refute the statement"};
  return {Verdict::violated, std::move(how)};
}

std::vector<ExactMatrix> exact_maps(const Setup& setup) {
  const ArithmeticScope exact(kLadder.back());
  std::vector<ExactMatrix> maps;
  for (const auto& transition : linear_transitions(setup)) {
    maps.push_back(converted<Rational>(transition.map, [](const Real& x) { return x.midpoint(); }));
  }
  return maps;
}

/// Every draw is a diagonal map that does not shrink |x₁x₂|.
bool keeps_product(const Setup& setup) {
  return std::ranges::all_of(exact_maps(setup), [](const ExactMatrix& t) {
    return t(0, 1) == 0 && t(1, 0) == 0 && abs(t(0, 0) * t(1, 1)) >= 1;
  });
}

/// If every draw keeps each ratio x_j/w_j within [lowest, 1], this is the least factor by which a
/// refresh multiplies |w₁w₂|, and otherwise 0. A refresh sets the ratios to 1, which is in range.
Rational least_refresh_growth(const Setup& setup, const Rational& lowest) {
  std::optional<Rational> least;
  for (const ExactMatrix& t : exact_maps(setup)) {
    Rational growth = 1;
    for (Index j = 0; j < 2; ++j) {
      const Rational from_lowest = t(j, j) * lowest + t(j, 2 + j);
      const Rational from_one = t(j, j) + t(j, 2 + j);
      const auto [low, high] = std::minmax(from_lowest, from_one);
      if (t(j, 1 - j) != 0 || t(j, 3 - j) != 0 || low < lowest || high > 1 || low * high <= 0)
        return 0;
      growth *= std::min(abs(low), abs(high));
    }
    least = std::min(least.value_or(growth), growth);
  }
  return *least;
}

Outcome refute_convergence_at_any_step(const Trial& trial) {
  const Analysis second(std::make_shared<const Problem>(diagonal_problem({{1, 16}, {16, 1}})));
  const Rational growth = least_refresh_growth(
      {second.enclosed(), &trial.subject.about("l-svrp").method, 2, fraction(1, 2)},
      fraction(-15, 2));
  const ExactVector x0 = trial.application().start.x0;
  return refuted_if(x0[0] * x0[1] != 0 && keeps_product(trial.setup()) && growth > 1,
                    "no draw of SPPM-OC shrinks |x1*x2|; for L-SVRP on diag(1,16), diag(16,1) with "
                    "gamma = 2, each refresh multiplies |w1*w2| by at least " +
                        fraction_text(growth));
}

void store_largest_element(const Setup& setup, RealState& state, std::size_t i) {
  const ValueSet set = value_set(setup.sum->operators[i], state.x);
  const Rational low = set.base[0].midpoint() + *set.slack[0].lower;
  const Rational high = set.base[0].midpoint() + *set.slack[0].upper;
  state.table[i][0] = abs(low) > abs(high) ? low : high;
  state.mean = plain_mean(state.table);
}

/// Walks every branch until no new state appears.
Outcome refute_any_element(const Trial& trial) {
  constexpr std::size_t kMostStates = 100;
  const Application applied = trial.application();
  const ArithmeticScope exact(kLadder.back());
  Process process(applied.setup);
  std::vector<RealState> open{process.start(applied.start)};
  std::set<std::vector<Rational>> seen;
  bool stays_away = true;
  while (!open.empty() && seen.size() < kMostStates) {
    const RealState state = std::move(open.back());
    open.pop_back();
    stays_away = stays_away && equal(applied.lyapunov.distance2(state), 1) == Verdict::holds;
    if (!seen.insert({state.x[0].midpoint(), state.table[0][0].midpoint(),
                      state.table[1][0].midpoint()})
             .second) {
      continue;
    }
    process.for_each_successor(state, [&](const RealState& next, const WeightedDraw& weighted) {
      store_largest_element(applied.setup, open.emplace_back(next), weighted.draw.sample);
    });
  }
  return refuted_if(open.empty() && stays_away,
                    "storing the largest element, only " + std::to_string(seen.size()) +
                        " states can be reached, and |x - x*| = 1 in each");
}

Outcome compare_one_step(const Application& applied, const Rational& factor, bool mean_at_x) {
  const ArithmeticScope exact(kLadder.back());
  Process process(applied.setup);
  RealState state = process.start(applied.start);
  if (mean_at_x) process.family().mean_element(state.x, state.mean);
  Outcome outcome;
  outcome.require_at_most(process.expect_next(state, applied.lyapunov),
                          applied.lyapunov(state) * factor, "E V1");
  return outcome;
}

Outcome refute_mean_at_x0(const Trial& trial) {
  const Application applied = trial.application();
  return compare_one_step(applied, applied.factor, true);
}

Outcome refute_unsquared_delta(const Trial& trial) {
  Outcome outcome;
  outcome.require_at_most(sqrt(Real(need(trial.analysis.delta2()).lower)),
                          hessian_variance(trial.problem(), 20, Rounding::up), "delta");
  return outcome;
}

Outcome refute_delta_for_delta_tilde(const Trial& trial) {
  Application applied = trial.application();
  applied.parameters.spread2 = need(certified_spread(Spread::expected_similarity, trial.analysis));
  return compare_one_step(applied, trial.guarantee().factor(applied.parameters), false);
}

Outcome refute_monotone_examples(const Trial& trial) {
  const auto is_not_monotone = [](ExactMatrix matrix) {
    return is_strongly_monotone(affine_operator(std::move(matrix)), 0) == Verdict::violated;
  };
  const ExactMatrix identity = linear_part(trial.problem().operators.front());
  const Rational forward = 1 - *trial.instance.run.gamma * identity(0, 0);
  return refuted_if(is_not_monotone(ExactMatrix{{0, 1}, {1, 0}}) && is_not_monotone(-identity) &&
                        abs(forward) > 1,
                    "(y, x) and -I are not monotone, and a forward step on the cocoercive A = I "
                    "multiplies x by " +
                        fraction_text(forward));
}

Outcome refute_gamma_below_the_line(const Trial& trial) {
  const Application applied = trial.application();
  const Parameters& c = applied.parameters;
  const ArithmeticScope exact(kLadder.back());
  Process process(applied.setup);
  const RealState state = process.start(applied.start);
  Outcome outcome;
  outcome.require_at_most(process.expect_next(state, applied.lyapunov),
                          patrascu_necoara_bound(c, c.gamma * c.gamma, applied.lyapunov(state), 1),
                          "E|x1 - x*|^2");
  return outcome;
}

Outcome refute_equivalence(const Trial& trial) {
  Outcome outcome;
  outcome.require_at_most(hessian_variance(trial.problem(), 20, Rounding::down),
                          need(trial.analysis.delta2()).upper, "the Hessian variance");
  return outcome;
}

Outcome refute_existence(const Trial& trial) {
  valid_mu(trial.analysis, trial.instance);
  const Known<RealVector>& solution = trial.analysis.solution();
  return refuted_if(!solution.value && solution.verdict == Verdict::not_applicable,
                    solution.why_not);
}

Problem two_kinks() {
  Problem problem = diagonal_problem({{1}, {1}});
  for (auto& op : problem.operators) op.abs = {{1, on_line(1)}, {1, on_line(-1)}};
  return problem;
}

Problem half_slope_with_noise() {
  Problem problem = diagonal_problem({{fraction(1, 2)}, {fraction(1, 2)}});
  problem.operators[0].offset = on_line(1);
  problem.operators[1].offset = on_line(-1);
  return problem;
}

Problem disjoint_domains() {
  Problem problem = diagonal_problem({{1}, {1}});
  problem.operators[0].box = {{Rational(0), Rational(0)}};
  problem.operators[1].box = {{Rational(1), Rational(1)}};
  return problem;
}

struct Erratum {
  const char* id;
  const char* printed;
  const char* repair;
  const char* proof;
  Problem problem;
  RunSettings run;
  Outcome (*refute)(const Trial&);
};

RunSettings from_origin(const char* method, const Rational& gamma, Index d = 1) {
  return {.method = method, .gamma = gamma, .x0 = ExactVector::Zero(d)};
}

std::vector<Erratum> errata() {
  const std::vector<ExactVector> opposite{on_line(1), on_line(-1)};
  return {
      {"erratum.1-any-step",
       "Theorems 2 and 3: the iterates converge almost surely for any step size.",
       "Require a factor below 1 (thm2.almost-sure, thm3.almost-sure).",
       "",
       diagonal_problem({{1, 11}, {11, 1}}),
       {.method = "sppm-oc", .gamma = 1, .x0 = ExactVector::Ones(2)},
       refute_convergence_at_any_step},
      {"erratum.2-any-element",
       "Theorem 4: the iterates converge almost surely for any step size, storing any element.",
       "Require a factor below 1 (thm4.almost-sure), or store the resolvent's own element "
       "(saga.energy).",
       "",
       two_kinks(),
       {.method = "point-saga",
        .gamma = 1,
        .x0 = on_line(1),
        .w0 = opposite,
        .a0 = {on_line(3), on_line(-3)}},
       refute_any_element},
      {"erratum.3-initial-mean",
       "Algorithm 3 starts with a0 in A(x0).",
       "Start with a0 in A(w0) (thm3.step).",
       "erratum3",
       diagonal_problem({{1}, {3}}),
       {.method = "l-svrp", .gamma = 1, .p = 1, .x0 = on_line(0), .w0 = {on_line(1)}},
       refute_mean_at_x0},
      {"erratum.4-dropped-square", "Section 7: delta is at most the mean of |B_i - B|^2.",
       "Put delta^2 on the left (similarity.upper-bound).", "erratum4",
       diagonal_problem({{1}, {2}}), from_origin("sppm-oc", 1), refute_unsquared_delta},
      {"erratum.5-delta-for-delta-tilde",
       "Section 6: Point-SAGA's complexity holds with delta.",
       "Use delta-tilde, as Theorem 4 itself does (thm4.iterations).",
       "erratum5",
       diagonal_problem({{1}, {1}}),
       {.method = "point-saga", .gamma = 1, .x0 = on_line(0), .w0 = opposite},
       refute_delta_for_delta_tilde},
      {"erratum.6-monotone-examples",
       "Section 2.1: (K'y, Kx) and -I are monotone, and forward steps converge if A is cocoercive.",
       "Use (K'y, -Kx) and a rotation, and require gamma < 2*beta (lemma1.forward-step).", "",
       diagonal_problem({{1}}), from_origin("sppm", 3), refute_monotone_examples},
      {"erratum.7-quoted-bound",
       "Section 3: Patrascu and Necoara's bound has gamma^2 below the line.",
       "Put mu^2 below the line (prior.patrascu-necoara).", "erratum7", half_slope_with_noise(),
       from_origin("sppm", 3), refute_gamma_below_the_line},
      {"erratum.8-hessian-variance",
       "Section 2.3: similarity with delta is equivalent to a Hessian variance of at most delta^2.",
       "The variance bound implies similarity, but not the reverse (similarity.upper-bound).", "",
       diagonal_problem({{3, 2}, {2, 3}, {1, 1}}), from_origin("sppm-oc", 1, 2),
       refute_equivalence},
      {"erratum.9-existence", "Assumption 1: strong monotonicity alone gives a solution.",
       "Assume a solution, or that the domains meet suitably (thm1.solution).", "",
       disjoint_domains(), from_origin("sppm", 1), refute_existence}};
}

}  // namespace

void add_errata(Catalogue& catalogue) {
  for (const Erratum& erratum : errata()) {
    const Instance witness = instance_of(erratum.problem, erratum.run);
    catalogue.claims.push_back({erratum.id, erratum.printed, Evidence::witness, *erratum.run.method,
                                erratum.proof,
                                [witness](const Dice& /*dice*/) { return Case{witness}; },
                                erratum.refute, erratum.repair});
  }
}

}  // namespace proxcheck
