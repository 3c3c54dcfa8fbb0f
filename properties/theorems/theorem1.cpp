#include "oracle/constants/value_set.hpp"
#include "properties/claims/claims.hpp"
#include "properties/claims/sharpness.hpp"
#include "src/methods/sppm.hpp"
#include "src/operators/gaussian_family.hpp"

namespace proxcheck {
namespace {

Bound theorem1() {
  const auto factor = [](const Parameters& c) { return 1 / power(1 + c.gamma * c.mu, 2); };
  return {
      .id = "thm1",
      .title = "Theorem 1",
      .method = Method::of<Sppm>(),
      .spread = Spread::noise,
      .factor = factor,
      .noise = [factor](const Parameters& c) { return factor(c) * c.gamma * c.gamma * c.spread2; },
      .neighbourhood =
          [](const Parameters& c) {
            return c.gamma * c.spread2 / (2 * c.mu + c.gamma * c.mu * c.mu);
          },
      .calls_per_step = [](const Parameters& /*c*/) { return Rational(1); },
      .correction = [](const FiniteSum<Real>& sum, const RealState& /*state*/,
                       std::size_t /*i*/) { return RealVector(sum.dimension()); },
      .proofs = {.bound = "thm1_unrolled"}};
}

Outcome check_neighbourhood(const Trial& trial) {
  const Application applied = trial.application();
  Outcome outcome = check_expectations(applied, [&](const Real& start, std::uint64_t k) {
    return settled_bound(trial.guarantee(), applied.parameters, start, k);
  });
  outcome.require_equal(trial.guarantee().neighbourhood(applied.parameters),
                        Rational(applied.noise / (1 - applied.factor)),
                        "the neighbourhood, as the limit of (9),");
  return outcome;
}

Case generate_tight(const Dice& dice) {
  Die die = dice.shape();
  const std::size_t n = die.size_between(1, 5);
  const Index d = 1 + die.pick(4);
  const std::vector<ExactMatrix> matrices(n, ExactMatrix::Identity(d, d) * generate_mu(die));
  const ExactVector solution = die.vector(d);
  std::vector<Rational> probabilities = generate_probabilities(die, n, false);
  return {instance_of(plant_solution(matrices, std::move(probabilities), solution, die))};
}

Outcome check_tight(const Trial& trial) {
  const Application applied = trial.application();
  need(is_multiple_of_identity(trial.problem(), applied.parameters.mu),
       "tightness is claimed where every operator is mu*x plus a constant");
  return decide_outcome([&](Outcome& outcome) {
    Real start;
    expect_moments({applied.setup, applied.start, applied.lyapunov, 5},
                   [&](std::uint64_t k, const Moments& moments) {
                     if (k == 0) start = moments.distance2;
                     outcome.require_equal(moments.distance2,
                                           unrolled_bound(applied.factor, applied.noise, start, k),
                                           "E|x - x*|^2 at step " + std::to_string(k));
                     return outcome.verdict == Verdict::holds;
                   });
    outcome.closeness = 1;
  });
}

/// SPPM is affine in the k normal vectors, so xᵏ = m + Σ ξ_j·c_j with c_j the response to a unit
/// in entry j alone, and E‖xᵏ − x*‖² = ‖m − x*‖² + Σ‖c_j‖².
Real gaussian_distance2(GaussianOffsetFamily<Real>& family, const RealVector& x0,
                        const RealVector& solution, Index steps) {
  const Index size = family.sample_size();
  const auto run = [&](Index unit) {
    RealState state = Sppm::start(family, {x0});
    for (Index k = 0; k < steps; ++k) {
      RealVector xi(size);
      if (unit >= 0 && unit / size == k) xi[unit % size] = 1;
      Sppm::step(family, state, {xi});
    }
    return state.x;
  };
  const RealVector mean = run(-1);
  Real sum = squared_distance(mean, solution);
  for (Index unit = 0; unit < steps * size; ++unit) sum += squared_distance(run(unit), mean);
  return sum;
}

/// The instance gives the mean operator, and its elements at x* give the directions of the noise.
Outcome check_gaussian(const Trial& trial) {
  constexpr Index kMostDirections = 4;
  constexpr Index kSteps = 3;
  need(trial.problem().is_affine(), "the Gaussian family is made from affine operators");
  Application applied = trial.application();
  const std::vector<RealVector>& elements = need(trial.analysis.selections()).elements;
  RealMatrix noise(trial.problem().dimension(), std::min(kMostDirections, std::ssize(elements)));
  for (Index j = 0; j < noise.cols(); ++j) noise.col(j) = at(elements, j);
  const Operator<Real> mean = converted<Real>(mean_affine_part(trial.problem()), std::identity{});
  const bool tight = is_multiple_of_identity(trial.problem(), applied.parameters.mu);
  return decide_outcome([&](Outcome& outcome) {
    GaussianOffsetFamily<Real> family(mean, noise, applied.parameters.gamma);
    applied.parameters.spread2 = family.sigma2().upper();
    const RealVector x0 = to_real(applied.start.x0);
    const Real found = gaussian_distance2(family, x0, applied.lyapunov.solution, kSteps);
    const Real bound = unrolled_bound(applied.factor, trial.guarantee().noise(applied.parameters),
                                      squared_distance(x0, applied.lyapunov.solution), kSteps);
    outcome.require_at_most(found, bound, "E|x - x*|^2 under Gaussian offsets");
    if (tight && !family.sigma2().is_exact()) throw Imprecise("equality needs the exact variance");
    if (tight) outcome.require_equal(found, bound, "E|x - x*|^2 on the tight Gaussian family");
  });
}

Outcome check_solution(const Trial& trial) {
  need_rational_terms(trial.problem());
  const RealVector& x = need(trial.analysis.solution());
  const std::vector<RealVector>& elements = need(trial.analysis.selections()).elements;
  return decide_outcome([&](Outcome& outcome) {
    const FiniteSum<Real>& sum = *trial.analysis.enclosed();
    RealVector mean(x.size());
    for (std::size_t i = 0; i < sum.size(); ++i) {
      outcome.require(is_element(sum.operators[i], x, elements[i]), "a*_i is in A_i(x*)");
      mean += elements[i] * sum.probabilities[i];
    }
    outcome.require(equal(mean, RealVector(x.size())), "the a*_i have mean zero");
  });
}

}  // namespace

void add_theorem1(Catalogue& catalogue) {
  catalogue.add(theorem1());
  const auto add = [&](const char* id, const char* statement, const char* proof, auto generate,
                       auto check) {
    catalogue.claims.push_back({id, statement, Evidence::sampled_states, "sppm", proof,
                                std::move(generate), std::move(check)});
  };
  const auto kinked = problems({.operators = Operators::piecewise_linear});
  add("thm1.neighbourhood", "The bound (10) holds, and its neighbourhood is the limit of (9).",
      "thm1_neighbourhood", kinked, check_neighbourhood);
  add("thm1.tight", "On A(x) = mu*(x - x*) + a*, equation (9) holds with a residual of exactly 0.",
      "thm1_tight", generate_tight, check_tight);
  add("thm1.gaussian",
      "Equation (9) and its tightness hold under Gaussian offsets, an infinite family.", "",
      problems({}), check_gaussian);
  add("thm1.solution",
      "Where the domains meet, x* exists and has elements a*_i in A_i(x*) of mean zero.", "",
      kinked, check_solution);
}

}  // namespace proxcheck
