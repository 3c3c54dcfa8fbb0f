#include <algorithm>

#include <fmt/format.h>

#include <proxcheck/oracle/judge/conventions.hpp>
#include <proxcheck/oracle/judge/diagnosis.hpp>
#include <proxcheck/oracle/judge/draws/draw_tests.hpp>
#include <proxcheck/oracle/judge/judge.hpp>
#include <proxcheck/oracle/monotonicity.hpp>
#include <proxcheck/solvers/methods.hpp>

namespace proxcheck::judge {
namespace {

constexpr int kLeastDigits = 5;

MethodShape stated_shape(const CheckRequest& request) {
  if (!request.instance.run.method) {
    throw InputError("no method is stated; give --method, one of " + method_names());
  }
  const MethodShape shape = method_shape(*request.instance.run.method);
  stated_start(request.instance, shape);
  return shape;
}

class Judge {
 public:
  Judge(const CheckRequest& request, TraceSource& trace)
      : request_(request), shape_(stated_shape(request)), examiner_(request, trace) {
    const Survey& survey = examiner_.survey();
    const auto inferred =
        survey.looks_binary32 ? WorkingPrecision::binary32 : WorkingPrecision::binary64;
    stated_ = {.method = std::string(shape_.name),
               .conventions = request.accepted,
               .precision = request.precision.value_or(inferred),
               .tolerance = request.tolerance,
               .printed_exactly = survey.printing.digits.value_or(kLeastDigits) < kLeastDigits};
    const std::optional<Rational> gamma =
        std::max(survey.largest_gamma, request.instance.run.gamma);
    if (gamma) require_resolvents(examiner_.problem(), *gamma);
  }

  CheckResult run() {
    const Replay replay = examiner_.fits_width(stated_) ? replay_as_stated() : misfit();
    result_.steps = replay.steps;
    const Verdict steps = replay.steps.verdict;
    if ((steps == Verdict::violated && replay.finite) || steps == Verdict::not_applicable) {
      if (request_.diagnose || !examiner_.fits_width(stated_)) diagnose(replay);
    }
    conclude_sampling();
    describe(replay);
    const bool rejected = result_.sampling.verdict == Verdict::violated;
    result_.verdict = rejected ? Verdict::violated : steps;
    return std::move(result_);
  }

 private:
  Replay replay_with_draws(const Hypothesis& hypothesis) {
    if (!request_.test_sampling) return examiner_.replay(hypothesis);
    return examiner_.replay(hypothesis, [this] {
      draws_.emplace(request_, shape_);
      return [this](auto index, auto coin) { draws_->observe(index, coin); };
    });
  }

  Replay replay_as_stated() {
    if (stated_.printed_exactly && !request_.precision)
      stated_.precision = WorkingPrecision::binary64;
    Replay replay = replay_with_draws(stated_);
    if (stated_.printed_exactly && !replay.passes() && replay.finite) return too_few_digits();
    if (replay.steps.verdict != Verdict::undecided || replay.blind == 0 || request_.precision ||
        stated_.precision == WorkingPrecision::binary64) {
      return replay;
    }
    // Few digits do not show the precision, and float's allowance was too wide to tell anything.
    Hypothesis in_double = stated_;
    in_double.precision = WorkingPrecision::binary64;
    if (!examiner_.is_explained_by(in_double)) return replay;
    stated_ = in_double;
    return replay_with_draws(stated_);
  }

  [[nodiscard]] Replay too_few_digits() const {
    return {{.reason = fmt::format("the log has {} significant digits; print at least {}",
                                   examiner_.survey().printing.digits.value_or(0), kLeastDigits)}};
  }

  [[nodiscard]] std::string width_complaint() const {
    const bool has_bias = stated_.conventions.contains(Convention::bias_column);
    return fmt::format("x has {} coordinates, but the problem's dimension is {}{}",
                       examiner_.survey().width, examiner_.problem().dimension(),
                       has_bias ? ", and --bias adds one" : "");
  }

  [[nodiscard]] Replay misfit() const {
    const BadStep first{.k = 1, .place = {}, .cause = width_complaint()};
    return {{.verdict = Verdict::violated, .bad = 1, .first_bad = first}};
  }

  void diagnose(const Replay& replay) {
    StepDiagnosis found = diagnose_steps(examiner_, stated_, replay);
    if (found.entries.empty() && !examiner_.fits_width(stated_))
      throw InputError(width_complaint());
    result_.diagnosis = std::move(found.entries);
    // The draws are read, or inferred, as by the solver that explains the steps.
    if (found.legitimate && request_.test_sampling) replay_with_draws(*found.legitimate);
    if (result_.diagnosis.empty() && replay.steps.first_bad) {
      note("No known fault or convention explains the whole trace.");
    }
  }

  void conclude_sampling() {
    if (!draws_) {
      result_.sampling.reason = "the draws were not tested";
      return;
    }
    SamplingFindings findings = draws_->findings();
    result_.sampling = std::move(findings.result);
    if (!request_.diagnose) return;
    std::vector<Diagnosis>& entries = result_.diagnosis;
    for (const Convention convention : findings.conventions) {
      Diagnosis entry = diagnosis_of(convention);
      const std::string flag = entry.accept_with.front();
      for (Diagnosis& other : entries) {
        if (other.accept_with.empty()) continue;
        other.accept_with.push_back(flag);
        entry.accept_with = other.accept_with;
      }
      entries.push_back(std::move(entry));
    }
    entries.insert(entries.end(), findings.faults.begin(), findings.faults.end());
  }

  void describe(const Replay& replay) {
    const Survey& survey = examiner_.survey();
    const RunSettings& run = request_.instance.run;
    result_.method = stated_.method;
    if (!survey.largest_gamma) result_.gamma = run.gamma;
    if (shape_.flips_coin()) result_.p = coin_probability(request_.instance);
    result_.tolerance = request_.tolerance;
    result_.format = {survey.rows, survey.last_k, survey.printing.digits, stated_.precision,
                      !request_.precision};
    if (!survey.has_start && !run.x0) {
      note("The trace has no row 0 and no x0 is stated, so the start was taken as 0 (--x0).");
    }
    if (replay.start_was_overruled) note("Row 0 is not the stated x0, and was taken as the start.");
    if (replay.passes()) note_weak_spots(replay);
  }

  void note_weak_spots(const Replay& replay) {
    if (replay.spread_was_estimated) {
      note(
          "Between logged iterates the allowance is estimated from perturbed runs, and is no "
          "proven bound. Log every iterate for that.");
    }
    if (replay.visible == 0) {
      note("No step moves x by more than its allowance, so the trace shows little of the method.");
    }
    if (replay.blind > 0) {
      note(fmt::format("In {} steps the allowance is as large as the iterates.", replay.blind));
    }
    if (replay.loose > 0) {
      note(fmt::format(
          "In {} steps the log gives the table's entry only within a range, which could "
          "hide an error of {:.2g}.{}",
          replay.loose, static_cast<double>(replay.most_hidden),
          examiner_.survey().lacks_indices ? " Log the indices to narrow it." : ""));
    }
    if (replay.sides_chosen > 0) {
      note(fmt::format(
          "In {} steps a kink within rounding took another element than the least-norm one.",
          replay.sides_chosen));
    }
  }

  void note(std::string text) { result_.notes.push_back(std::move(text)); }

  const CheckRequest& request_;
  MethodShape shape_;
  Examiner examiner_;
  Hypothesis stated_;
  std::optional<DrawTests> draws_;
  CheckResult result_;
};

}  // namespace
}  // namespace proxcheck::judge

namespace proxcheck {

CheckResult judge_trace(const CheckRequest& request, TraceSource& trace) {
  return judge::Judge(request, trace).run();
}

}  // namespace proxcheck
