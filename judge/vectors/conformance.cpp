#include "judge/vectors/conformance.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include "judge/diagnosis.hpp"
#include "judge/judge.hpp"
#include "judge/memory_trace.hpp"
#include "judge/survey.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck::vectors {
namespace {

std::vector<double> nearest_doubles(const ExactVector& x) {
  std::vector<double> values;
  for (const Rational& entry : x) values.push_back(round_to<double>(entry));
  return values;
}

/// Row 0 is the case's own, since the judge would take any other for the start.
MemoryTrace trace_of(const ReferenceVector& vector, const Answer& answer) {
  std::vector<TraceRow> rows{{.x = logged_exactly(nearest_doubles(vector.iterates.front()))}};
  for (const Draw<>& draw : vector.input.draws) {
    const std::size_t k = rows.size();
    rows.push_back(row_of(k, draw, vector.input.scheme().shape().coins()));
    rows.back().x = answer.iterates[k];
  }
  return MemoryTrace(std::move(rows), vector.input.id);
}

/// Empty if the iterates are as many and as wide as the case needs.
std::string shape_complaint(const ReferenceVector& vector, const Answer& answer) {
  if (answer.iterates.size() != vector.iterates.size()) {
    return fmt::format("{} iterates are due, x0 and one for each draw, not {}",
                       vector.iterates.size(), answer.iterates.size());
  }
  const Index dimension = vector.iterates.front().size();
  for (std::size_t k = 0; k < answer.iterates.size(); ++k) {
    if (std::ssize(answer.iterates[k]) == dimension) continue;
    return fmt::format("iterate {}: its length is {}, not {}", k, answer.iterates[k].size(),
                       dimension);
  }
  return "";
}

void mark_misshapen(const std::vector<ReferenceVector>& suite, std::vector<Answer>& answers) {
  for (std::size_t c = 0; c < suite.size(); ++c) {
    if (answers[c].kind != Answer::Kind::iterates) continue;
    answers[c].remark = shape_complaint(suite[c], answers[c]);
    if (!answers[c].remark.empty()) answers[c].kind = Answer::Kind::malformed;
  }
}

/// Judges the answers of one program, with one precision and one printed format for them all: a
/// short answer such as [0.5, 2] shows neither.
class AnswerJudge {
 public:
  AnswerJudge(const std::vector<ReferenceVector>& suite, const std::vector<Answer>& answers,
              const ConformRequest& request)
      : request_(request) {
    bool looks_binary32 = true;
    for (std::size_t c = 0; c < suite.size(); ++c) {
      if (answers[c].kind != Answer::Kind::iterates) continue;
      MemoryTrace trace = trace_of(suite[c], answers[c]);
      const judge::Survey survey = judge::survey_trace({suite[c].input.instance}, trace);
      looks_binary32 = looks_binary32 && survey.looks_binary32;
      pool(survey.printing);
    }
    precision_ = request.allowances.precision.value_or(looks_binary32 ? WorkingPrecision::binary32
                                                                      : WorkingPrecision::binary64);
  }

  [[nodiscard]] TraceFormat format() const {
    return {.digits = printing_.digits,
            .precision = precision_,
            .precision_inferred = !request_.allowances.precision};
  }

  [[nodiscard]] CaseOutcome outcome(const ReferenceVector& vector, Answer answer) const {
    CaseOutcome outcome{vector.input.id, vector.input.group(), vector.input.kind};
    outcome.seconds = answer.seconds;
    const bool may_skip = std::ranges::none_of(request_.unskippable, [&](const std::string& name) {
      return is_among(vector.input, name);
    });
    if (answer.kind == Answer::Kind::missing) {
      outcome.message = "no answer came";
    } else if (answer.kind == Answer::Kind::unsupported) {
      outcome.verdict =
          may_skip && !request_.require_all ? Verdict::not_applicable : Verdict::violated;
      outcome.message = "unsupported: " + answer.remark;
    } else if (answer.kind == Answer::Kind::malformed) {
      outcome.verdict = Verdict::violated;
      outcome.message = answer.remark;
    } else if (!vector.is_telling_at(tolerance_of(vector))) {
      outcome.verdict = may_skip ? Verdict::not_applicable : Verdict::undecided;
      outcome.message = "too ill-conditioned to show anything in float";
    } else {
      restore_trailing_zeros(answer);
      judge_iterates(vector, answer, outcome);
    }
    return outcome;
  }

 private:
  void pool(const judge::Printing& printing) {
    if (!printing.digits) return;
    printing_.digits = std::max(printing_.digits, printing.digits);
    printing_.finest_place = std::min(printing_.finest_place, printing.finest_place);
  }

  void restore_trailing_zeros(Answer& answer) const {
    if (!printing_.digits) return;
    for (auto& row : answer.iterates) {
      for (LoggedNumber& cell : row) {
        const int by_places = cell.last_place - printing_.finest_place;
        const int by_digits = std::max(*printing_.digits - cell.digits, 0);
        const int zeros = std::clamp(by_places, 0, by_digits);
        cell.digits += zeros;
        cell.last_place -= cell.value == 0 ? by_places : zeros;
      }
    }
  }

  [[nodiscard]] double tolerance_of(const ReferenceVector& vector) const {
    const auto& [in_float, in_double] = vector.tolerance;
    return precision_ == WorkingPrecision::binary32 ? in_float : in_double;
  }

  /// The plain test that the vector files describe.
  [[nodiscard]] std::optional<BadStep> first_departure(const ReferenceVector& vector,
                                                       const Answer& answer) const {
    for (std::size_t k = 0; k < answer.iterates.size(); ++k) {
      BadStep step{.k = k, .place = {}, .expected = nearest_doubles(vector.iterates[k])};
      if (k > 0 && vector.input.scheme().shape().draws_index())
        step.index = vector.input.draws[k - 1].sample;
      for (const LoggedNumber& cell : answer.iterates[k]) step.found.push_back(cell.value);
      for (std::size_t j = 0; j < step.found.size(); ++j) {
        const LoggedNumber& cell = answer.iterates[k][j];
        step.error = std::abs(cell.value - step.expected[j]);
        step.allowance = tolerance_of(vector) + static_cast<double>(printing_.radius(cell));
        if (step.error <= step.allowance) continue;
        step.cause = k == 0 ? "the first iterate is not x0"
                            : "the path has left the reference by more than the case's tolerance";
        return step;
      }
    }
    return std::nullopt;
  }

  /// Why an answer that nothing refutes has not shown that it is right, or else empty. The judge's
  /// own doubts do not count: a vector may rest at a solution on purpose.
  [[nodiscard]] std::string weakness(const ReferenceVector& vector, const Answer& answer) const {
    // Five significant digits are within this part of any vector's scale, and so are four places.
    constexpr double kCoarsestPrinting = 0x1p-12;
    if (!vector.is_telling_at(request_.allowances.tolerance))
      return "--tolerance is too wide for this case to show anything";
    bool is_coarse = false;
    bool is_rounded = false;
    for (std::size_t k = 0; k < answer.iterates.size(); ++k) {
      const std::vector<double> expected = nearest_doubles(vector.iterates[k]);
      for (std::size_t j = 0; j < expected.size(); ++j) {
        const LoggedNumber& cell = answer.iterates[k][j];
        is_coarse |= printing_.radius(cell) > kCoarsestPrinting * vector.scale;
        is_rounded |= std::abs(cell.value - expected[j]) > tolerance_of(vector);
      }
    }
    return is_coarse && is_rounded ? "the answer has too few digits; print them all" : "";
  }

  void judge_iterates(const ReferenceVector& vector, const Answer& answer,
                      CaseOutcome& outcome) const {
    CheckRequest check = request_.allowances;
    check.instance = vector.input.instance;
    check.precision = precision_;
    check.test_sampling = false;
    check.weigh_evidence = false;  // the vectors have their own tolerances
    MemoryTrace trace = trace_of(vector, answer);
    CheckResult result = judge_trace(check, trace);
    StepsResult& steps = result.steps;
    const bool refuted = steps.verdict == Verdict::violated;
    const bool is_inexact = vector.input.scheme().is_inexact();
    const bool one_path = check.tolerance == 0 && check.accepted.empty() && !is_inexact;
    std::optional<BadStep> departure = first_departure(vector, answer);
    if (departure && (departure->k == 0 || (one_path && !refuted))) {
      outcome.first_bad = std::move(departure);
      // The judge allows either side of a kink, but these cases hit theirs exactly.
      if (steps.sides_chosen > 0)
        outcome.diagnosis = {judge::diagnosis_of(Convention::other_subgradient)};
    } else if (refuted) {
      outcome.first_bad = std::move(steps.first_bad);
      outcome.diagnosis = std::move(result.diagnosis);
    } else {
      const bool all_fit = is_inexact
                               ? steps.verdict == Verdict::holds
                               : steps.bad == 0 && steps.checked == vector.input.draws.size();
      const bool fits = !departure || all_fit;
      outcome.message = fits ? weakness(vector, answer) : steps.reason;
      outcome.verdict = !fits                     ? steps.verdict
                        : outcome.message.empty() ? Verdict::holds
                                                  : Verdict::undecided;
      return;
    }
    outcome.verdict = Verdict::violated;
    if (const auto& bad = outcome.first_bad)
      outcome.message = fmt::format("step {}: {}", bad->k, bad->cause);
  }

  const ConformRequest& request_;
  judge::Printing printing_{};
  WorkingPrecision precision_;
};

/// Of two flag lists for one diagnosis, the one with the larger --tolerance accepts both cases.
double tolerance_in(const Diagnosis& diagnosis) {
  const auto flag = std::ranges::find(diagnosis.accept_with, "--tolerance");
  return flag == diagnosis.accept_with.end() ? 0 : std::stod(*std::next(flag));
}

std::vector<SharedDiagnosis> shared_diagnoses(const std::vector<CaseOutcome>& cases) {
  std::vector<SharedDiagnosis> shared;
  for (const CaseOutcome& outcome : cases) {
    for (const Diagnosis& found : outcome.diagnosis) {
      auto entry =
          std::ranges::find(shared, found.id, [](const auto& s) { return s.diagnosis.id; });
      if (entry == shared.end()) entry = shared.insert(entry, {found});
      ++entry->cases;
      if (tolerance_in(found) > tolerance_in(entry->diagnosis)) entry->diagnosis = found;
    }
  }
  std::ranges::stable_sort(shared, std::greater{}, &SharedDiagnosis::cases);
  return shared;
}

void count_cases(ConformResult& result) {
  for (const CaseOutcome& outcome : result.cases) {
    auto entry = std::ranges::find_if(result.summary, [&outcome](const KindCounts& counted) {
      return counted.group == outcome.group && counted.kind == outcome.kind;
    });
    if (entry == result.summary.end()) {
      entry = result.summary.insert(entry, {outcome.group, outcome.kind});
    }
    entry->counts.add(outcome.verdict);
    result.counts.add(outcome.verdict);
  }
}

std::pair<Verdict, std::string> overall_verdict(const Conduct& conduct, const CaseCounts& counts) {
  const auto share = [&counts](std::size_t part, std::string_view what) {
    return fmt::format("{} of {} cases {}", part, counts.total(), what);
  };
  if (!conduct.failure.empty()) return {Verdict::violated, conduct.failure};
  if (counts.failed > 0) return {Verdict::violated, share(counts.failed, "failed")};
  if (conduct.interrupted) return {Verdict::undecided, "interrupted"};
  if (counts.undecided > 0) return {Verdict::undecided, share(counts.undecided, "are undecided")};
  if (counts.passed == 0) {
    return {Verdict::not_applicable, "every case was skipped, so nothing was shown"};
  }
  return {
      Verdict::holds,
      share(counts.passed, counts.skipped > 0 ? "passed, and the rest were skipped" : "passed")};
}

}  // namespace
}  // namespace proxcheck::vectors

namespace proxcheck {

void CaseCounts::add(Verdict verdict) {
  passed += verdict == Verdict::holds ? 1 : 0;
  failed += verdict == Verdict::violated ? 1 : 0;
  skipped += verdict == Verdict::not_applicable ? 1 : 0;
  undecided += verdict == Verdict::undecided ? 1 : 0;
}

bool is_among(const VectorCase& input, std::string_view name) {
  return name == "all" || name == input.kind || input.id.starts_with(name);
}

ConformResult judge_answers(const std::vector<ReferenceVector>& suite, Transcript transcript,
                            const ConformRequest& request) {
  vectors::mark_misshapen(suite, transcript.answers);
  const vectors::AnswerJudge judge(suite, transcript.answers, request);
  ConformResult result{.conduct = std::move(transcript.conduct),
                       .format = judge.format(),
                       .tolerance = request.allowances.tolerance};
  result.cases.resize(suite.size());
  tbb::parallel_for(std::size_t{0}, suite.size(), [&](std::size_t c) {
    result.cases[c] = judge.outcome(suite[c], std::move(transcript.answers[c]));
  });
  vectors::count_cases(result);
  result.diagnosis = vectors::shared_diagnoses(result.cases);
  std::tie(result.verdict, result.reason) = vectors::overall_verdict(result.conduct, result.counts);
  return result;
}

}  // namespace proxcheck
