#include "judge/judge.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "judge/conventions.hpp"
#include "judge/diagnosis.hpp"
#include "judge/draws/draw_tests.hpp"
#include "judge/readings.hpp"
#include "judge/row_layout.hpp"
#include "oracle/constants/monotonicity.hpp"
#include "src/schemes/binding.hpp"
#include "src/schemes/registry.hpp"

namespace proxcheck::judge {
namespace {

constexpr const char* kUnexplained = "No known fault or convention explains the whole trace.";

MethodShape stated_shape(const CheckRequest& request) {
  if (!request.instance.run.method) {
    throw InputError("no method is stated; give --method, one of " + scheme_names());
  }
  const MethodShape shape = stated_scheme(request.instance.run).shape();
  stated_start(request.instance, shape);
  return shape;
}

class Judge {
 public:
  Judge(const CheckRequest& request, TraceSource& trace)
      : request_(request), shape_(stated_shape(request)), examiner_(request, trace) {
    const Survey& survey = examiner_.survey();
    stated_ = {.method = std::string(shape_.name),
               .conventions = request.accepted,
               .precision = request.precision.value_or(WorkingPrecision::binary64),
               .tolerance = request.tolerance};
    reading_ = stated_;
    const std::optional<Rational> gamma =
        std::max(survey.largest_gamma, request.instance.run.gamma);
    if (gamma) require_resolvents(examiner_.problem(), *gamma);
  }

  CheckResult run() {
    Replay replay = examiner_.fits_width(stated_) ? replay_as_stated() : misfit();
    const Verdict steps = replay.steps.verdict;
    if ((steps == Verdict::violated && replay.finite) || steps == Verdict::not_applicable) {
      if (request_.diagnose || !examiner_.fits_width(stated_)) diagnose(replay);
    }
    result_.steps = replay.steps;
    conclude_sampling();
    describe(replay);
    const bool rejected = result_.sampling.verdict == Verdict::violated;
    result_.verdict = rejected ? Verdict::violated : steps;
    return std::move(result_);
  }

  bool steps_pass() { return explaining_reading(examiner_, stated_).has_value(); }

 private:
  std::function<DrawSink()> draw_sinks() {
    if (!request_.test_sampling) return {};
    return [this] {
      draws_.emplace(request_, shape_);
      return [this](const KnownDraw& draw) { draws_->observe(draw); };
    };
  }

  Replay replay_as_stated() {
    Judgement judgement = judge_steps(examiner_, stated_, draw_sinks());
    reading_ = std::move(judgement.reading);
    return std::move(judgement.replay);
  }

  /// A fault that explains the log shows how it is to be read, and so where it first went wrong.
  Replay replay_read_as(const Hypothesis& faulty) {
    reading_ = faulty;
    reading_.fault = {};
    return examiner_.replay(reading_, draw_sinks());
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

  void diagnose(Replay& replay) {
    StepDiagnosis found = diagnose_steps(examiner_, stated_, replay);
    if (found.entries.empty() && !examiner_.fits_width(stated_))
      throw InputError(width_complaint());
    result_.diagnosis = std::move(found.entries);
    if (found.faulty && found.faulty->conventions == stated_.conventions &&
        replay.steps.first_bad) {
      if (Replay sharper = replay_read_as(*found.faulty); sharper.steps.first_bad) {
        replay = std::move(sharper);
      }
    }
    // The draws are read, or inferred, as by the solver that explains the steps.
    if (found.legitimate && request_.test_sampling) {
      examiner_.replay(*found.legitimate, draw_sinks());
    }
    if (result_.diagnosis.empty() && replay.steps.first_bad) note(kUnexplained);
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
    if (stated_scheme(run).mentions(symbol::kCoin)) result_.p = coin_probability(request_.instance);
    result_.tolerance = request_.tolerance;
    result_.format = {survey.rows,        survey.last_k,       survey.printing.digits,
                      reading_.precision, !request_.precision, replay.start_was_overruled};
    if (survey.overrules_gamma)
      note("The trace's step sizes are not the stated gamma, and were used in its place.");
    if (result_.sampling.verdict == Verdict::undecided && survey.lacks_indices && draws_) {
      note("Log the draws, so that all of them can be tested.");
    }
    if (!survey.has_start && !run.x0) {
      note("The trace has no row 0 and no x0 is stated, so the start was taken as 0 (--x0).");
    }
    if (replay.start_was_overruled) note("Row 0 is not the stated x0, and was taken as the start.");
    if (replay.passes()) note_weak_spots(replay);
  }

  void note_weak_spots(const Replay& replay) {
    if (!request_.precision && reading_.precision == WorkingPrecision::binary32) {
      note(
          "The steps pass only as float. If your program works in double, they are wrong; state "
          "which with --precision.");
    }
    if (reading_.unevenness != Unevenness::none) {
      note(
          "The numbers were taken as rounded in more than one format, or before they were "
          "printed.");
    }
    if (const auto digits = examiner_.survey().printing.gamma_digits) {
      note(fmt::format("The step sizes were taken as rounded to {} digits.", *digits));
    }
    if (!examiner_.method_of(stated_).shows_memory) {
      note("For this method the allowance is estimated from perturbed runs.");
    } else if (replay.spread_was_estimated) {
      note(
          "Between logged iterates the allowance is estimated from perturbed runs, and is no "
          "proven bound. Log every iterate for that.");
    }
    if (replay.most_hidden > 0) {
      note(
          fmt::format("The log gives some of the table's entries only within a range, which could "
                      "hide an error of {:.2g}.{}",
                      static_cast<double>(replay.most_hidden),
                      examiner_.survey().lacks_indices ? " Log the indices to narrow it." : ""));
    }
    if (replay.steps.sides_chosen > 0) {
      note(fmt::format(
          "In {} steps a kink within rounding took another element than the least-norm one.",
          replay.steps.sides_chosen));
    }
  }

  void note(std::string text) { result_.notes.push_back(std::move(text)); }

  const CheckRequest& request_;
  MethodShape shape_;
  Examiner examiner_;
  Hypothesis stated_;
  Hypothesis reading_;  ///< the stated one, as the log was read in the end
  std::optional<DrawTests> draws_;
  CheckResult result_;
};

CheckResult judged(const CheckRequest& request, TraceSource& trace) {
  RelaidTrace rows(trace, request.accepted);
  return Judge(request, rows).run();
}

bool steps_pass(const CheckRequest& request, TraceSource& trace) {
  try {
    RelaidTrace rows(trace, request.accepted);
    return Judge(request, rows).steps_pass();
  } catch (const InputError&) {
    return false;  // read in that way, some row lacks what a step needs
  }
}

CheckRequest accepting(CheckRequest request, const std::set<Convention>& conventions) {
  request.accepted.insert(conventions.begin(), conventions.end());
  return request;
}

/// A guess about the first row is simply corrected. Any other layout is the user's to accept.
CheckResult with_other_layouts(CheckResult result, const CheckRequest& request,
                               TraceSource& trace) {
  const bool fails = result.steps.first_bad.has_value();
  const bool overrules_start = result.format.overrules_start;
  if (!fails && !overrules_start) return result;
  for (const std::set<Convention>& layout : other_layouts(trace)) {
    const CheckRequest other = accepting(request, layout);
    const bool is_guess = trace.numbering() == Numbering::guessed && layout.size() == 1 &&
                          !layout.contains(Convention::draws_ahead);
    if (is_guess && ((overrules_start && fails) || steps_pass(other, trace))) {
      result = judged(other, trace);
      result.notes.push_back(fmt::format("{}, as it turns out.", info_of(*layout.begin()).meaning));
      break;
    }
    if (is_guess || !fails || !request.diagnose || !steps_pass(other, trace)) continue;
    result.diagnosis = diagnoses_of(layout);
    std::erase(result.notes, kUnexplained);
    break;
  }
  return result;
}

bool states_first_row(const CheckRequest& request) {
  return request.accepted.contains(Convention::first_row_is_step) ||
         request.accepted.contains(Convention::first_row_is_start);
}

}  // namespace
}  // namespace proxcheck::judge

namespace proxcheck {

CheckResult judge_trace(const CheckRequest& request, TraceSource& trace) {
  CheckResult result = judge::judged(request, trace);
  if (judge::states_first_row(request)) return result;
  return judge::with_other_layouts(std::move(result), request, trace);
}

}  // namespace proxcheck
