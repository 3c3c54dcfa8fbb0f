#include <cmath>
#include <span>

#include "oracle/certificates/certificate.hpp"
#include "oracle/constants/size_limits.hpp"
#include "oracle/expectation/linear_dynamics.hpp"
#include "oracle/expectation/linearity.hpp"
#include "oracle/expectation/successor_sums.hpp"
#include "properties/claims/claims.hpp"

namespace proxcheck {
namespace {

/// The depth of a tree of draws that is still cheap, and at least 1.
std::uint64_t cheap_depth(const Setup& setup) {
  constexpr double kCheapLeaves = 40;
  if (blurs_kinks(*setup.sum)) return 1;
  const double depth = std::log(kCheapLeaves) / std::log(std::max(setup.draw_count(), 2.0));
  return static_cast<std::uint64_t>(std::clamp(depth, 1.0, 4.0));
}

std::uint64_t cheap_steps(const Setup& setup) {
  constexpr double kCheapWork = 1e7;
  const double work_per_step = setup.draw_count() * std::pow(error_dimension(setup), 3);
  if (!setup.is_affine() || !is_shown_linear(setup)) return cheap_depth(setup);
  return static_cast<std::uint64_t>(std::clamp(kCheapWork / work_per_step, 1.0, 4.0));
}

Outcome check_unrolled(const Trial& trial) {
  const Application applied = trial.application();
  return check_expectations(applied, [&](const Real& start, std::uint64_t k) {
    return unrolled_bound(applied.factor, applied.noise, start, k);
  });
}

Outcome check_one_step(const Trial& trial) {
  if (is_large(trial.problem())) return check_unrolled(trial);  // of one step, from the start
  const Application applied = trial.application();
  return decide_outcome([&](Outcome& outcome) {
    outcome.contracts = applied.factor < 1;
    Process process(applied.setup);
    for (const RealState& state : path_states(trial, applied.setup)) {
      outcome.require_at_most(
          expect_after(process, state, lyapunov_after(process, state, applied.lyapunov)),
          applied.lyapunov(state) * applied.factor + applied.noise, "E V+");
    }
  });
}

Outcome check_certificate(const Trial& trial) {
  constexpr Index kLargestOrderForCloseness = 24;
  need(trial.problem().is_affine(), "a certificate for all starts needs affine operators");
  const Application applied = trial.application();
  const Certificate certificate = Certificate::of(applied.setup, applied.lyapunov);
  certificate.require_linear_step();
  Outcome outcome{.contracts = applied.factor < 1};
  outcome.require(certificate.admits(applied.factor), "factor*P - E[T'PT] is semidefinite");
  if (trial.guarantee().spread != Spread::noise) {
    outcome.require(rests_at_solution(applied.setup, applied.lyapunov.solution),
                    "every draw leaves the solution where it is");
  }
  if (error_dimension(applied.setup) <= kLargestOrderForCloseness) {
    outcome.closeness = (Real(certificate.sharp_factor(9).lower) / applied.factor).approximate();
  }
  return outcome;
}

/// Encloses the probability that V reaches `level` between steps `first` and `last`, from a state
/// at which it is `value`.
Real chance_of_reaching(Process& process, const RealState& state, const Real& value,
                        const Lyapunov& lyapunov, const Real& level, long first, long last) {
  const Verdict reached = first <= 0 ? at_most(level, value) : Verdict::violated;
  if (reached == Verdict::holds) return 1;
  Real chance;
  if (last > 0) {
    const SuccessorValue next_value = lyapunov_after(process, state, lyapunov);
    chance = expect_after(process, state, [&](const RealState& next, const Draw<>& draw) {
      return chance_of_reaching(process, next, next_value(next, draw), lyapunov, level, first - 1,
                                last - 1);
    });
  }
  return reached == Verdict::undecided ? Real::hull(chance, 1) : chance;
}

Outcome check_maximal_inequality(const Trial& trial) {
  const Application applied = trial.application();
  need(applied.factor < 1, "almost-sure convergence needs a factor below 1");
  const auto depth = static_cast<long>(cheap_depth(applied.setup));
  const std::uint64_t seed = *trial.instance.run.seed;
  const auto first = static_cast<long>(seed % static_cast<std::uint64_t>(depth + 1));
  return decide_outcome([&](Outcome& outcome) {
    Process process(applied.setup);
    const RealState start = process.start(applied.start);
    const Real expected =
        raised(applied.factor, static_cast<std::uint64_t>(first)) * applied.lyapunov(start);
    // A level just above the bound on E V makes the inequality bite.
    const Rational above =
        expected.upper() * (1 + power(Rational(4), -static_cast<long>(seed % 5)));
    const Rational level = above == 0 ? 1 : round_to_digits(above, 4, Rounding::up);
    outcome.require_at_most(chance_of_reaching(process, start, applied.lyapunov(start),
                                               applied.lyapunov, level, first, depth),
                            expected / level, "the chance that V reaches the level");
  });
}

}  // namespace

bool blurs_kinks(const FiniteSum<Real>& sum) {
  return sum.has<terms::irrational>() && (sum.has<terms::staircase>() || sum.has<terms::ridge>());
}

std::vector<RealState> path_states(const Trial& trial, const Setup& setup) {
  // Only fractions show that a state is on a kink. They are cheap along one path, where they would
  // not be in a sum over all draws.
  Arithmetic arithmetic = current_arithmetic();
  if (!setup.is_affine())
    arithmetic.exact_bits = std::max(arithmetic.exact_bits, kLadder[1].exact_bits);
  const ArithmeticScope scope(arithmetic);
  Process process(setup);
  Sampler sampler = trial.sampler();
  std::vector<RealState> states{process.start(trial.start())};
  for (int k = 0; k < (blurs_kinks(*setup.sum) ? 0 : 2); ++k) {
    RealState next = states.back();
    process.step(next, next_draw(sampler, process.shape(), setup.batch));
    states.push_back(std::move(next));
  }
  return states;
}

Outcome check_expectations(const Application& applied, const StepBound& bound) {
  const ExpectationQuery query{applied.setup, applied.start, applied.lyapunov,
                               cheap_steps(applied.setup)};
  return decide_outcome([&](Outcome& outcome) {
    outcome.contracts = applied.factor < 1;
    Real start;
    expect_moments(query, [&](std::uint64_t k, const Moments& moments) {
      if (k == 0) start = moments.lyapunov;
      if (k > 0) {
        outcome.require_at_most(moments.lyapunov, bound(start, k),
                                "E V at step " + std::to_string(k));
      }
      return outcome.verdict != Verdict::violated;
    });
  });
}

void add_contraction_claims(const Bound& guarantee, std::vector<Claim>& claims) {
  const std::string method(guarantee.method.shape.name);
  const bool noisy = guarantee.spread == Spread::noise;
  claims.push_back({guarantee.id + ".step",
                    std::string("One step, summed over all draws: E V+ <= factor*V") +
                        (noisy ? " + noise." : "."),
                    Evidence::sampled_states, method, guarantee.proofs.bound,
                    problems_for(guarantee, Operators::any), check_one_step});
  claims.push_back({guarantee.id + ".unrolled",
                    noisy
                        ? "E V after k steps is at most the one-step bound unrolled, equation (9)."
                        : "E V after k steps is at most factor^k * V0.",
                    Evidence::sampled_states, method, guarantee.proofs.bound,
                    problems_for(guarantee, Operators::piecewise_linear), check_unrolled});
  claims.push_back({guarantee.id + ".certificate",
                    noisy ? "The linear part contracts by the factor from every start."
                          : "The factor holds from every start, and so at every step.",
                    Evidence::all_starts, method, guarantee.proofs.bound,
                    problems_for(guarantee, Operators::affine), check_certificate});
  for (Claim& claim : std::span(claims).last(3)) claim.has_proof_in_double = true;
  if (noisy) return;
  claims.push_back(
      {guarantee.id + ".almost-sure",
       "With a factor below 1, P(V reaches e at some step from K on) <= factor^K * V0/e.",
       Evidence::sampled_states, method, "", problems_for(guarantee, Operators::piecewise_linear),
       check_maximal_inequality});
}

}  // namespace proxcheck
