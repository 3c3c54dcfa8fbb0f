#include "properties/mutants.hpp"

#include "src/methods/faults.hpp"

namespace proxcheck {
namespace {

using Alteration = std::function<void(Bound&)>;
using RealStepper = Stepper<Real>;

template <class Wrap>
Alteration in_solver(Wrap wrap) {
  return [wrap](Bound& g) { g.method.enclosed = wrap(g.method.enclosed); };
}

Alteration with_step(Real (*wrong)(const Real&)) {
  return in_solver([wrong](const RealStepper& s) { return with_resolvent_step(s, wrong); });
}

using Replacement = void (*)(Family<Real>&, std::size_t, const RealVector&, RealVector&);
Alteration resolving(Replacement replacement) {
  return in_solver([replacement](const RealStepper& s) { return with_resolvent(s, replacement); });
}

using Amendment = void (*)(Family<Real>&, const RealState&, RealState&, const Draw<>&);
Alteration amending(Amendment amend) {
  return in_solver([amend](const RealStepper& s) { return with_amended_step(s, amend); });
}

Alteration scaling_correction(int scale) {
  return in_solver([scale](const RealStepper& s) {
    return with_scaled_correction(s, [scale](const Real& /*gamma*/) { return scale; });
  });
}

/// Where a coordinate sticks at a kink, it stops a thousandth of its way short.
void overshoot_kinks(Family<Real>& family, std::size_t i, const RealVector& z, RealVector& out) {
  RealVector nudged;
  family.resolvent(i, z + RealVector::Constant(z.size(), fraction(1, 1'000'000)), nudged);
  family.resolvent(i, z, out);
  for (Index j = 0; j < z.size(); ++j) {
    if (equal(out[j], nudged[j]) == Verdict::holds) out[j] += (z[j] - out[j]) / 1000;
  }
}

void forward_step(Family<Real>& family, std::size_t i, const RealVector& z, RealVector& out) {
  family.element(i, z, out);
  out = z - out * family.gamma();
}

void nearly_exact(Family<Real>& family, std::size_t i, const RealVector& z, RealVector& out) {
  family.resolvent(i, z, out);
  out += (z - out) / 1'000'000'000;
}

std::vector<Mutant> solver_mutants() {
  return {{"solver.step-dropped", "the resolvent of A is used for that of gamma*A", "sppm",
           with_step([](const Real& /*gamma*/) { return Real(1); })},
          {"solver.step-halved", "the resolvent takes gamma/2", "sppm-oc",
           with_step([](const Real& gamma) { return gamma / 2; })},
          {"solver.step-doubled", "the resolvent takes 2*gamma", "sppm",
           with_step([](const Real& gamma) { return gamma * 2; })},
          {"solver.step-inverted", "the resolvent takes 1/gamma", "point-saga",
           with_step([](const Real& gamma) { return Real(1) / gamma; })},
          {"solver.correction-unscaled", "x+ = J(x) + gamma*h", "point-saga",
           in_solver(with_unscaled_correction<Real>)},
          {"solver.mismatched-sample", "h comes from the next operator", "l-svrp",
           in_solver([](const RealStepper& s) {
             return with_mismatched_sample(
                 s, [](std::size_t i, std::size_t n) { return (i + 1) % n; });
           })},
          {"solver.stale-mean", "the snapshot moves but its mean does not", "l-svrp",
           in_solver(with_stale_mean<Real>)},
          {"solver.stale-table-mean", "the table changes but its mean does not", "point-saga",
           in_solver(with_stale_mean<Real>)},
          {"solver.correction-sign", "h has the wrong sign", "sppm-oc", scaling_correction(-1)},
          {"solver.correction-missing", "h is left out", "sppm-oc", scaling_correction(0)},
          {"solver.stale-table", "the table is never updated", "point-saga",
           amending([](Family<Real>&, const RealState& before, RealState& after, const Draw<>&) {
             after.table = before.table;
             after.mean = before.mean;
           })},
          {"solver.snapshot-lags", "the snapshot takes the iterate before the step", "l-svrp",
           in_solver(with_lagging_snapshot<Real>)},
          {"solver.coin-ignored", "the snapshot moves at every step", "l-svrp",
           amending([](Family<Real>& family, const RealState&, RealState& after, const Draw<>&) {
             family.mean_element(after.w.front() = after.x, after.mean);
           })},
          {"solver.single-precision", "the solver in double keeps its iterate in float", "sppm",
           [](Bound& g) {
             g.method.in_double = with_amended_step(
                 g.method.in_double,
                 [](auto& /*family*/, const auto& /*before*/, auto& after, const auto& /*draw*/) {
                   for (double& x : after.x) x = static_cast<float>(x);
                 });
           }},
          {"resolvent.one-branch", "the resolvent is wrong where it lands on a kink", "sppm",
           resolving(overshoot_kinks)},
          {"resolvent.forward-step", "a forward step stands in for the resolvent", "sppm",
           resolving(forward_step)},
          {"resolvent.inexact", "the resolvent stops one part in 1e9 short", "l-svrp",
           resolving(nearly_exact)}};
}

Alteration in_constant(Rational (*wrong)(const Rational&)) {
  return [wrong](Bound& g) {
    g.spread_bound = [wrong](Spread spread, const Analysis& analysis) {
      Known<Rational> known = certified_spread(spread, analysis);
      if (known.value) known.value = wrong(*known.value);
      return known;
    };
  };
}

std::vector<Mutant> constant_mutants() {
  const auto shaved = [](const Rational& c) { return c * fraction(999, 1000); };
  return {{"constant.delta-for-delta-tilde", "Theorem 4 uses delta", "point-saga",
           [](Bound& g) {
             g.spread_bound = [](Spread /*spread*/, const Analysis& analysis) {
               return certified_spread(Spread::expected_similarity, analysis);
             };
           }},
          {"constant.dropped-square", "delta stands in for its square", "sppm-oc",
           in_constant([](const Rational& c) { return sqrt(Real(c)).upper(); })},
          {"constant.delta-low", "delta^2 is 0.1% too small", "sppm-oc", in_constant(shaved)},
          {"constant.delta-high", "delta^2 is 0.1% too large", "sppm-oc",
           in_constant([](const Rational& c) { return c * fraction(1001, 1000); })},
          {"constant.delta-tilde-low", "delta-tilde^2 is 0.1% too small", "point-saga",
           in_constant(shaved)},
          {"constant.sigma-low", "sigma^2 is 0.1% too small", "sppm", in_constant(shaved)}};
}

Alteration scaled(Bound::Formula Bound::*formula) {
  return [formula](Bound& g) {
    g.*formula = [correct = g.*formula](const Parameters& c) {
      return correct(c) * fraction(999, 1000);
    };
  };
}

Alteration stretched(Bound::PartialFormula Bound::*formula) {
  return [formula](Bound& g) {
    g.*formula = [correct = g.*formula](const Parameters& c) {
      const std::optional<Rational> value = correct(c);
      return value ? std::optional<Rational>(*value * fraction(1001, 1000)) : value;
    };
  };
}

std::vector<Mutant> formula_mutants() {
  std::vector<Mutant> mutants{
      {"bound.thm1-neighbourhood", "the neighbourhood of (10) is 0.1% smaller", "sppm",
       scaled(&Bound::neighbourhood)},
      {"bound.thm1-noise", "the noise term of (9) is 0.1% smaller", "sppm", scaled(&Bound::noise)},
      {"bound.thm2-range", "the range of steps is 0.1% longer", "sppm-oc",
       stretched(&Bound::step_limit)},
      {"bound.thm3-best-step", "the best step is 0.1% longer", "l-svrp",
       stretched(&Bound::best_step)},
      {"bound.thm3-weight", "the snapshot's weight in V is 0.1% smaller", "l-svrp",
       scaled(&Bound::weight)},
      {"bound.thm4-best-rate", "the best rate is 0.1% smaller", "point-saga",
       scaled(&Bound::best_rate)},
      {"bound.thm4-complexity", "the iteration count is 0.1% smaller", "point-saga",
       scaled(&Bound::complexity)}};
  for (const auto& [theorem, method] : {std::pair{"thm1", "sppm"},
                                        {"thm2", "sppm-oc"},
                                        {"thm3", "l-svrp"},
                                        {"thm4", "point-saga"}}) {
    mutants.push_back({std::string("bound.") + theorem + "-factor", "the factor is 0.1% smaller",
                       method, scaled(&Bound::factor)});
  }
  return mutants;
}

/// Leaves the paper's bound on the same method alone, so that its claims cannot be what catches it.
Mutant mutant_of_better(const std::string& method, const std::string& part, std::string description,
                        const Alteration& alter) {
  const std::string id = "better-" + method;
  return {"bound." + id + '-' + part, std::move(description), method, [id, alter](Bound& g) {
            if (g.id == id) alter(g);
          }};
}

Alteration with_lighter_square(std::size_t position) {
  return [position](Bound& g) {
    g.lyapunov = [position, correct = g.lyapunov](const Parameters& c) {
      QuadraticForm form = correct(c);
      form.squares.at(position).weight *= fraction(999, 1000);
      return form;
    };
  };
}

std::vector<Mutant> better_rate_mutants() {
  const char* smaller = "the factor is 0.1% smaller";
  return {mutant_of_better("l-svrp", "factor", smaller, scaled(&Bound::factor)),
          mutant_of_better("l-svrp", "weight", "the snapshot's weight in V is 0.1% smaller",
                           scaled(&Bound::weight)),
          mutant_of_better("l-svrp", "range", "the range of steps is 0.1% longer",
                           stretched(&Bound::step_limit)),
          mutant_of_better("point-saga", "factor", smaller, scaled(&Bound::factor)),
          mutant_of_better("point-saga", "elements", "the elements' weight in V is 0.1% smaller",
                           with_lighter_square(1)),
          mutant_of_better("point-saga", "points", "the points' weight in V is 0.1% smaller",
                           with_lighter_square(2)),
          mutant_of_better("point-saga", "step", "the advised step is 0.1% longer",
                           stretched(&Bound::rounded_step))};
}

}  // namespace

void Mutant::apply(Subject& subject) const {
  for (Bound& guarantee : subject.guarantees) {
    if (guarantee.method.shape.name == method) alter(guarantee);
  }
}

std::vector<Mutant> shipped_mutants() {
  std::vector<Mutant> all;
  for (const auto& group :
       {solver_mutants(), constant_mutants(), formula_mutants(), better_rate_mutants()}) {
    all.insert(all.end(), group.begin(), group.end());
  }
  return all;
}

}  // namespace proxcheck
