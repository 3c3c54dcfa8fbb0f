#include "queries/expect.hpp"

#include <algorithm>
#include <utility>

#include "oracle/certificates/certificate.hpp"
#include "oracle/constants/size_limits.hpp"
#include "oracle/expectation/expectation.hpp"

namespace proxcheck {
namespace {

constexpr int kWantedDigits = 31;

/// Fills in the steps, first with enclosures and then with whatever fractions come cheaply.
class Expectations {
 public:
  Expectations(const ExpectationTask& task, ExpectResult& result)
      : task_(task), result_(result), log_(result.steps) {}

  void enclose() {
    for (Arithmetic rung : kLadder) {
      rung.precision *= 2;
      precise_ = true;
      if (!run(rung, false)) return;
      // More bits cannot sharpen the enclosure of an irrational solution, nor one found in double.
      if (verdict() != Verdict::undecided && (precise_ || task_.is_irrational)) return;
    }
  }

  void add_fractions() {
    if (task_.has_exact_solution) run({256, kLongestShownFraction, kWorkBudget / 16}, true);
  }

  /// A certificate gives the bound at every step, including those out of reach or at equality.
  void settle_by_certificate() {
    if (!task_.bound || !start_ || !task_.is_certified()) return;
    for (ExpectedStep& step : result_.steps) {
      step.verdict = Verdict::holds;
      if (step.has(kLyapunov)) continue;
      step.set_below_bound(kLyapunov);
      if (task_.lyapunov_bounds_distance) step.set_below_bound(kDistance2);
      only_bounded_ = true;
    }
  }

  void add_missing_bounds() {
    const ArithmeticScope scope({.precision = 192, .exact_bits = 64});
    for (std::uint64_t k = 0; k <= task_.steps && start_ && task_.bound; ++k) {
      if (!result_.steps[k].has(kBound)) log_.tighten(k, kBound, task_.bound(*start_, k));
    }
  }

  /// Whether some expectation is known only to lie below its bound.
  [[nodiscard]] bool only_bounded() const { return only_bounded_; }

  [[nodiscard]] Verdict verdict() const {
    Verdict all = Verdict::holds;
    for (const ExpectedStep& step : result_.steps) all = both(all, step.verdict);
    return all;
  }

 private:
  /// False if the work ran out, so that more precision would not get as far.
  bool run(const Arithmetic& arithmetic, bool while_exact) {
    const ArithmeticScope scope(arithmetic);
    try {
      task_.follow([&](std::uint64_t k, const Moments& moments) {
        record(k, moments);
        return !while_exact || moments.lyapunov.is_exact();
      });
    } catch (const Imprecise&) {
      precise_ = false;
    } catch (const WorkLimit& limit) {
      result_.reason = limit.what();
      return false;
    }
    return true;
  }

  void record(std::uint64_t k, const Moments& moments) {
    ExpectedStep& step = result_.steps[k];
    if (k == 0) start_ = moments.lyapunov;
    precise_ = precise_ && moments.distance2.has_digits(kWantedDigits);
    log_.tighten(k, kDistance2, moments.distance2);
    if (task_.has_lyapunov) log_.tighten(k, kLyapunov, moments.lyapunov);
    if (!task_.bound) {
      step.verdict = task_.standing;
      return;
    }
    const Real bound = task_.bound(*start_, k);
    log_.tighten(k, kBound, bound);
    if (step.verdict != Verdict::undecided) return;
    step.verdict = k == 0 ? Verdict::holds : at_most(moments.lyapunov, bound);
  }

  const ExpectationTask& task_;
  ExpectResult& result_;
  ExpectedStepLog log_;
  std::optional<Real> start_;
  bool precise_ = true;
  bool only_bounded_ = false;
};

/// Without a theorem the expectations are still of use, if the process is well defined.
bool can_run(const PartialApplication& applied, const Analysis& analysis) {
  const auto& monotonicity = analysis.monotonicity().value;
  return applied.setup && analysis.solution().value &&
         (analysis.problem().is_affine() || (monotonicity && monotonicity->mu.lower >= 0)) &&
         (!applied.setup->method->shape.draws_uniformly() || analysis.problem().is_uniform());
}

std::string explain(const ExpectResult& result) {
  const auto found = std::ranges::find(result.steps, result.verdict, &ExpectedStep::verdict);
  const std::string step = std::to_string(found - result.steps.begin());
  if (result.verdict == Verdict::violated) return "E V is above the bound at step " + step;
  if (result.verdict == Verdict::holds) return remark_on(result.factor.value_or(0));
  return found->has(kLyapunov) ? "E V and the bound are too close to call at step " + step
                               : "step " + step + " is out of reach: " + result.reason;
}

ExpectationTask task_of(const PartialApplication& applied, const ExpectationQuery& query) {
  ExpectationTask task{
      .steps = query.steps,
      .follow = [&query](const MomentObserver& observe) { expect_moments(query, observe); },
      .is_irrational = query.setup.sum->has<terms::irrational>() || is_large(*query.setup.sum),
      .has_exact_solution = is_exact(query.lyapunov.solution),
      .has_lyapunov = applied.lyapunov.has_value(),
      .lyapunov_bounds_distance = !query.lyapunov.has_form(),
      .standing = applied.standing,
      .reason = applied.reason};
  if (!applied.factor) return task;
  task.bound = [&applied](const Real& start, std::uint64_t k) {
    return unrolled_bound(*applied.factor, applied.noise, start, k);
  };
  task.is_certified = [&applied, &query] {
    return query.setup.is_affine() && holds_with_noise(query.setup, query.lyapunov, *applied.factor,
                                                       applied.noise) == Verdict::holds;
  };
  return task;
}

}  // namespace

void fill_in(const ExpectationTask& task, ExpectResult& result) {
  result.steps.resize(task.steps + 1);
  Expectations expectations(task, result);
  try {
    expectations.enclose();
    expectations.add_fractions();
  } catch (const MissingCapability& missing) {
    throw Unavailable(missing.what());
  } catch (const DomainError&) {
    if (task.standing == Verdict::holds) throw;
  }
  if (task.standing != Verdict::holds) {
    result.verdict = task.standing;
    result.reason = task.reason;
    return;
  }
  if (task.steps == 0) {
    result.verdict = Verdict::undecided;
    result.reason = "no step was taken, so nothing was checked";
    return;
  }
  expectations.add_missing_bounds();
  if (expectations.verdict() == Verdict::undecided) expectations.settle_by_certificate();
  result.verdict = expectations.verdict();
  const std::string limit = std::exchange(result.reason, explain(result));
  if (!expectations.only_bounded()) return;
  result.reason += std::string(result.reason.empty() ? "" : "; ") +
                   "by the certificate; the later expectations are known only to lie below the "
                   "bound, since " +
                   limit;
}

ExpectResult expect(const Bound& guarantee, const Analysis& analysis, const Instance& instance,
                    std::uint64_t steps, const std::optional<Rational>& own_factor) {
  const PartialApplication applied = apply_partly(guarantee, analysis, instance, own_factor);
  ExpectResult result{applied.standing, applied.reason, applied.used, applied.factor, {}};
  if (!can_run(applied, analysis)) {
    if (result.verdict == Verdict::holds) {
      result.verdict = analysis.solution().verdict;
      result.reason = analysis.solution().why_not;
    }
    return result;
  }
  try {
    const ExpectationQuery query{*applied.setup, stated_start(instance, guarantee.method.shape),
                                 located(applied.lyapunov.value_or(Lyapunov{}), analysis), steps};
    fill_in(task_of(applied, query), result);
  } catch (const Unavailable& unavailable) {
    result.verdict = unavailable.verdict();
    result.reason = unavailable.what();
  }
  return result;
}

}  // namespace proxcheck
