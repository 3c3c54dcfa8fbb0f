#include "queries/expect.hpp"

#include <algorithm>

#include "oracle/certificates/certificate.hpp"
#include "oracle/expectation/expectation.hpp"

namespace proxcheck {
namespace {

constexpr int kWantedDigits = 31;

/// Fills in the steps, first with enclosures and then with whatever fractions come cheaply.
class Expectations {
 public:
  Expectations(const PartialApplication& applied, ExpectationQuery query, ExpectResult& result)
      : applied_(applied), query_(std::move(query)), result_(result) {}

  void enclose() {
    const bool has_logistic = query_.setup.sum->has_loss(LossKind::logistic);
    for (Arithmetic rung : kLadder) {
      rung.precision *= 2;
      precise_ = true;
      if (!run(rung, false)) return;
      // More bits cannot sharpen the enclosure of a logistic problem's solution.
      if (verdict() != Verdict::undecided && (precise_ || has_logistic)) return;
    }
  }

  void add_fractions() {
    if (is_exact(query_.lyapunov.solution)) run({256, 1 << 15, kWorkBudget / 16}, true);
  }

  /// A certificate gives the bound at every step, including those out of reach or at equality.
  void settle_by_certificate() {
    if (!applied_.factor || !query_.setup.is_affine() || !start_ ||
        holds_with_noise(query_.setup, query_.lyapunov, *applied_.factor, applied_.noise) !=
            Verdict::holds) {
      return;
    }
    for (ExpectedStep& step : result_.steps) {
      step.verdict = Verdict::holds;
      if (step.lyapunov) continue;
      step.distance2 = step.lyapunov = {0, step.bound->upper};
      only_bounded_ = true;
    }
  }

  void add_missing_bounds() {
    const ArithmeticScope scope({.precision = 192, .exact_bits = 64});
    for (std::uint64_t k = 0; k <= query_.steps && start_ && applied_.factor; ++k) {
      if (!result_.steps[k].bound) result_.steps[k].bound = Enclosure::of_nonnegative(bound_at(k));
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
  [[nodiscard]] Real bound_at(std::uint64_t k) const {
    return unrolled_bound(*applied_.factor, applied_.noise, *start_, k);
  }

  /// False if the work ran out, so that more precision would not get as far.
  bool run(const Arithmetic& arithmetic, bool while_exact) {
    const ArithmeticScope scope(arithmetic);
    try {
      expect_moments(query_, [&](std::uint64_t k, const Moments& moments) {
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

  static void tighten(std::optional<Enclosure>& known, const Real& value) {
    const Enclosure found = Enclosure::of_nonnegative(value);
    known =
        known ? Enclosure{std::max(known->lower, found.lower), std::min(known->upper, found.upper)}
              : found;
  }

  void record(std::uint64_t k, const Moments& moments) {
    ExpectedStep& step = result_.steps[k];
    if (k == 0) start_ = moments.lyapunov;
    precise_ = precise_ && moments.distance2.has_digits(kWantedDigits);
    tighten(step.distance2, moments.distance2);
    if (applied_.weight) tighten(step.lyapunov, moments.lyapunov);
    if (!applied_.factor) {
      step.verdict = applied_.standing;
      return;
    }
    const Real bound = bound_at(k);
    tighten(step.bound, bound);
    if (step.verdict != Verdict::undecided) return;
    step.verdict = k == 0 ? Verdict::holds : at_most(moments.lyapunov, bound);
  }

  const PartialApplication& applied_;
  ExpectationQuery query_;
  ExpectResult& result_;
  std::optional<Real> start_;
  bool precise_ = true;
  bool only_bounded_ = false;
};

/// Without a theorem the expectations are still of use, if the process is well defined.
bool can_run(const PartialApplication& applied, const Analysis& analysis) {
  const auto& monotonicity = analysis.monotonicity().value;
  return applied.setup && analysis.solution().value &&
         (analysis.problem().is_affine() || (monotonicity && monotonicity->mu.lower >= 0)) &&
         (applied.setup->method->shape.memory != Memory::table || analysis.problem().is_uniform());
}

std::string explain(const ExpectResult& result) {
  const auto found = std::ranges::find(result.steps, result.verdict, &ExpectedStep::verdict);
  const std::string step = std::to_string(found - result.steps.begin());
  if (result.verdict == Verdict::violated) return "E V is above the bound at step " + step;
  if (result.verdict == Verdict::holds) return "";
  return found->lyapunov ? "E V and the bound are too close to call at step " + step
                         : "step " + step + " is out of reach: " + result.reason;
}

}  // namespace

ExpectResult expect(const Guarantee& guarantee, const Analysis& analysis, const Instance& instance,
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
  result.steps.resize(steps + 1);
  Expectations expectations(applied,
                            {*applied.setup,
                             stated_start(instance, guarantee.method.shape),
                             {*analysis.solution().value, applied.weight.value_or(0)},
                             steps},
                            result);
  try {
    expectations.enclose();
    expectations.add_fractions();
  } catch (const DomainError&) {
    if (applied.standing == Verdict::holds) throw;
  }
  if (applied.standing != Verdict::holds) {
    result.reason = applied.reason;
    return result;
  }
  expectations.add_missing_bounds();
  if (expectations.verdict() == Verdict::undecided) expectations.settle_by_certificate();
  result.verdict = expectations.verdict();
  result.reason = expectations.only_bounded() ? "by the certificate; the later expectations are "
                                                "known only to lie below the bound, since " +
                                                    result.reason
                                              : explain(result);
  return result;
}

}  // namespace proxcheck
