#include "properties/own/one_step.hpp"

#include <algorithm>
#include <cmath>

namespace proxcheck::own {
namespace {

/// Does V⁺ depend on the resolvents' errors only through sums of vectors? It is then quadratic in
/// them.
bool errors_enter_linearly(const Theorem& theorem) {
  std::vector<bool> blurred;
  for (const Scheme::Source& source : theorem.method.sources) {
    const bool inherits = std::ranges::any_of(
        source.argument.terms, [&blurred](const auto& term) { return blurred[term.first]; });
    if (inherits && source.is_call()) return false;
    blurred.push_back(inherits || source.is_inexact());
  }
  return std::ranges::none_of(theorem.lyapunov, [](const Theorem::Square& square) {
    return std::ranges::any_of(square.of.terms, [](const auto& term) {
      return term.first.element && !term.first.of_table;
    });
  });
}

/// The greatest V⁺ that errors can give, between a value that some do give and a proven bound.
struct WorstValue {
  Real attained;
  Real bound;
};

/// One draw from one state, for any errors of its resolvents.
class BlurredStep {
 public:
  BlurredStep(const Applied& applied, const Measure& next, Process& process, const RealState& state,
              const Draw<>& draw)
      : applied_(applied), next_(next), process_(process), state_(state), draw_(draw) {}

  /// V⁺ = V⁺(0) + 2⟨g, e⟩ + c‖e‖² in one error e, which is greatest where e points along g. Several
  /// errors may not all be worst at once, so there the two values differ.
  WorstValue worst() {
    const Real plain = value_with({});
    const std::vector<Real> radii = radii_;
    const Index d = state_.x.size();
    std::vector<RealVector> directions;
    Real linear;
    Real reach;
    Real of_one;
    for (std::size_t j = 0; j < radii.size(); ++j) {
      RealVector slope(d);
      Real curvature;
      for (Index c = 0; c < d; ++c) {
        const Real above = value_with(only(j, RealVector::Unit(d, c)));
        const Real below = value_with(only(j, -RealVector::Unit(d, c)));
        slope[c] = (above - below) / 4;
        curvature = (above + below) / 2 - plain;
      }
      const Real size = sqrt(squared_norm(slope));
      directions.push_back(size.sign() == 1 ? RealVector(slope / size) : RealVector::Unit(d, 0));
      linear += radii[j] * size * 2;
      reach += radii[j] * sqrt(curvature);
      of_one = radii[j] * radii[j] * curvature;
    }
    const Real bound = plain + linear + (radii.size() == 1 ? of_one : reach * reach);
    const bool is_attained = radii.size() <= 1 && errors_enter_linearly(applied_.theorem());
    return {is_attained ? bound : value_with(directions, true), bound};
  }

  /// With each error as long as it may be.
  RealState state_with_some_error() {
    static_cast<void>(value_with({}));
    return state_with({radii_.size(), RealVector::Unit(state_.x.size(), 0)}, true);
  }

 private:
  [[nodiscard]] std::vector<RealVector> only(std::size_t j, RealVector error) const {
    std::vector<RealVector> errors(j, RealVector(error.size()));
    errors.push_back(std::move(error));
    return errors;
  }

  RealState state_with(const std::vector<RealVector>& errors, bool times_radius) {
    RealState next = state_;
    radii_.clear();
    const ResolventError<RealVector> err = [&](const Real& size, const RealVector* travelled,
                                               RealVector& point) {
      if (size.is_nonnegative() == Verdict::violated) throw Unavailable("an error is negative");
      const std::size_t j = radii_.size();
      radii_.push_back(travelled == nullptr ? size : size * sqrt(squared_norm(*travelled)));
      if (j < errors.size()) point += errors[j] * (times_radius ? radii_[j] : Real(1));
    };
    applied_.interpreter().step(process_.family(), next, draw_, err);
    return next;
  }

  Real value_with(const std::vector<RealVector>& errors, bool times_radius = false) {
    return applied_.value(next_, process_, state_with(errors, times_radius));
  }

  const Applied& applied_;
  const Measure& next_;
  Process& process_;
  const RealState& state_;
  const Draw<>& draw_;
  std::vector<Real> radii_;
};

void require_step(const Applied& applied, Process& process, const RealState& state, std::uint64_t k,
                  const Measure& now, const Measure& next, Outcome& outcome) {
  const Theorem& theorem = applied.theorem();
  const Real value = applied.value(now, process, state);
  const Real factor = applied.number(theorem.factor, k);
  const Real bound = factor * value + applied.number(theorem.plus, k);
  const std::string what = theorem.depends_on_k() ? "E V+ at k = " + std::to_string(k) : "E V+";
  outcome.contracts = outcome.contracts && at_most(1, factor) != Verdict::holds;
  WorstValue mean;
  if (applied.scheme().is_inexact()) {
    for (const auto& [draw, probability] : std::vector(process.draws_from(state))) {
      const WorstValue worst = BlurredStep(applied, next, process, state, draw).worst();
      mean.attained.add_product(probability, worst.attained);
      mean.bound.add_product(probability, worst.bound);
    }
    outcome.require_at_most(mean.attained, bound, what + ", with the worst errors,");
    const bool is_bounded =
        errors_enter_linearly(theorem) && at_most(mean.bound, bound) == Verdict::holds;
    outcome.require(is_bounded ? Verdict::holds : Verdict::undecided,
                    "no errors of the resolvents are worse than those that were tried");
  } else {
    mean.attained = process.expect_next(
        state, [&](const RealState& after) { return applied.value(next, process, after); });
    outcome.require_at_most(mean.attained, bound, what);
  }
  const double lead = ((mean.attained - bound) / abs(value - bound)).approximate();
  if (std::isfinite(lead)) outcome.lead = std::max(outcome.lead.value_or(lead), lead);
}

}  // namespace

Outcome check_one_step(const Applied& applied, const Start<ExactVector>& start, int more_states) {
  const RunSettings& run = applied.instance().run;
  const bool moves = applied.theorem().depends_on_k();
  return decide_outcome([&](Outcome& outcome) {
    Process process(applied.setup());
    RandomStream path(run.seed.value_or(0));
    std::uint64_t k = run.k.value_or(0);
    RealState state = process.start(start);
    applied.skip_to(state, k);
    Measure now = applied.measure(k);
    for (int left = more_states; outcome.verdict != Verdict::violated; --left) {
      const Measure next = moves ? applied.measure(k + 1) : now;
      require_step(applied, process, state, k, now, next, outcome);
      if (left == 0 || (moves && !applied.theorem().given.empty())) return;
      const std::vector<WeightedDraw>& draws = process.draws_from(state);
      const Draw<> draw = draws[path.below(draws.size())].draw;
      if (applied.scheme().is_inexact()) {
        state = BlurredStep(applied, next, process, state, draw).state_with_some_error();
      } else {
        process.step(state, draw);
      }
      now = next;
      ++k;
    }
  });
}

}  // namespace proxcheck::own
