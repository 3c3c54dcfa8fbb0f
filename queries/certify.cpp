#include "queries/certify.hpp"

#include "oracle/certificates/certificate.hpp"
#include "oracle/certificates/mean_square_rate.hpp"
#include "oracle/expectation/linear_dynamics.hpp"
#include "queries/expect.hpp"
#include "queries/worst_case/question.hpp"

namespace proxcheck {
namespace {

/// The problem with every setting that was used, and no start yet.
Instance stated_witness(const Bound& guarantee, const Instance& instance,
                        const UsedSettings& used) {
  Instance witness{instance.problem,
                   {.method = used.method, .gamma = used.gamma, .p = used.p, .batch = used.batch},
                   {used.mu}};
  if (used.spread2) witness.constants = as_stated(guarantee, {*used.mu, *used.spread2, 0, 0, 0});
  return witness;
}

/// The start is moved to the user's own solution where the method rests there. Otherwise the
/// witness is the problem's linear part.
Instance witness_from(Start<ExactVector> error, const Bound& guarantee, const Analysis& analysis,
                      const Instance& instance, const PartialApplication& applied) {
  Instance witness = stated_witness(guarantee, instance, applied.used);
  const std::optional<RealVector>& solution = analysis.solution().value;
  if (guarantee.spread != Spread::noise && solution && is_exact(*solution)) {
    error.x0 += midpoint(*solution);
    for (ExactVector& w : error.w0) w += midpoint(*solution);
  } else {
    witness.problem = std::make_shared<const Problem>(without_offsets(*instance.problem));
  }
  witness.run.x0 = std::move(error.x0);
  witness.run.w0 = std::move(error.w0);
  return witness;
}

void judge(CertifyResult& result, const Certificate& certificate, const Bound& guarantee,
           const Analysis& analysis, const Instance& instance, const PartialApplication& applied) {
  const Rational& factor = *applied.factor;
  const std::optional<Enclosure>& sharp = result.sharp_factor;
  if (sharp && (factor >= sharp->upper || factor < sharp->lower)) {
    result.verdict = verdict_of(factor >= sharp->upper);
  } else {
    result.verdict = certificate.admits(factor);
  }
  if (result.verdict == Verdict::violated) {
    const std::optional<Start<ExactVector>> start = certificate.counterexample(factor);
    if (start) result.witness = witness_from(*start, guarantee, analysis, instance, applied);
    result.verdict = start ? Verdict::violated : Verdict::undecided;
    result.reason = "the factor is below the sharp one";
    if (!start) result.reason += ", but no start that shows it was found within the work limit";
  } else if (result.verdict == Verdict::undecided) {
    result.reason = "the limit of precision or work was reached";
  } else {
    result.reason = remark_on(factor);
  }
}

/// A bound with no noise speaks of the problem itself, and not only of its linear part.
void judge_at_solution(CertifyResult& result, const Bound& guarantee, const Analysis& analysis,
                       const Instance& instance, const PartialApplication& applied) {
  if (result.verdict != Verdict::holds || guarantee.spread == Spread::noise || applied.noise != 0)
    return;
  const std::optional<RealVector>& solution = analysis.solution().value;
  if (!solution || !visibly_leaves_solution(*applied.setup, *solution)) return;
  result.reason = "the method moves away from x*, and the bound has no noise term";
  Instance witness = stated_witness(guarantee, instance, applied.used);
  witness.run.x0 = midpoint(*solution);
  const bool replays =
      expect(guarantee, analysis, witness, 1, applied.factor).verdict == Verdict::violated;
  result.verdict = replays ? Verdict::violated : Verdict::undecided;
  if (replays) result.witness = std::move(witness);
}

}  // namespace

CertifyResult certify(const Bound& guarantee, const Analysis& analysis, const Instance& instance,
                      const std::optional<Rational>& own_factor) {
  if (!analysis.problem().is_affine()) {
    return {Verdict::not_applicable,
            "a certificate for all starts needs affine operators; `verify` and `expect` take any",
            named_settings(guarantee, instance), own_factor};
  }
  const PartialApplication applied = apply_partly(guarantee, analysis, instance, own_factor);
  CertifyResult result{applied.standing, applied.reason, applied.used, applied.factor};
  if (applied.standing != Verdict::holds) return result;
  result.lyapunov = worst_case::form_of(*applied.lyapunov, guarantee.method.shape);
  const Certificate certificate = Certificate::of(*applied.setup, *applied.lyapunov);
  try {
    certificate.require_linear_step();
    result.sharp_factor = certificate.sharp_factor(analysis.digits());
    if (certificate.bounds_whole_error()) {
      result.mean_square_rate =
          mean_square_rate(*applied.setup, *result.sharp_factor, analysis.digits());
    }
    judge(result, certificate, guarantee, analysis, instance, applied);
    judge_at_solution(result, guarantee, analysis, instance, applied);
  } catch (const WorkLimit& limit) {
    result.verdict = Verdict::undecided;
    result.reason = limit.what();
  }
  return result;
}

}  // namespace proxcheck
