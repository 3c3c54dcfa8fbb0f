#include "reports/check_document.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "reports/judge_findings.hpp"
#include "reports/text.hpp"

namespace proxcheck {
namespace check {
namespace {

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

Json steps_json(const StepsResult& steps) {
  const std::optional<BadStep>& bad = steps.first_bad;
  Json json{{"verdict", name_of(steps.verdict)},
            {"first_bad_step", bad ? Json(bad->k) : Json()},
            {"max_error", steps.max_error},
            {"max_allowance", steps.max_allowance},
            {"checked", steps.checked},
            {"bad", steps.bad},
            {"inferred_indices", steps.inferred_indices},
            {"inferred_coins", steps.inferred_coins},
            {"smallest_fault", or_null(steps.smallest_fault)}};
  if (!steps.reason.empty()) json["reason"] = steps.reason;
  if (bad) {
    json["first_bad"] = {{"place", bad->place},        {"index", or_null(bad->index)},
                         {"cause", bad->cause},        {"expected", bad->expected},
                         {"found", bad->found},        {"error", bad->error},
                         {"allowance", bad->allowance}};
    Json& inputs = json["first_bad"]["inputs"] = Json::array();
    for (const auto& [name, value] : bad->inputs)
      inputs.push_back({{"name", name}, {"value", value}});
  }
  Json& series = json["series"] = Json::array();
  for (const auto& [k, error, allowance] : steps.series) {
    series.push_back({{"k", k}, {"error", error}, {"allowance", allowance}});
  }
  return json;
}

Json sampling_json(const SamplingResult& sampling) {
  Json json{{"verdict", name_of(sampling.verdict)},
            {"statistical", true},
            {"false_alarm_rate", sampling.false_alarm_rate},
            {"indices", sampling.indices},
            {"coins", sampling.coins},
            {"log10_threshold", sampling.log10_threshold},
            {"tests", Json::array()}};
  if (!sampling.reason.empty()) json["reason"] = sampling.reason;
  for (const SamplingTest& test : sampling.tests) {
    json["tests"].push_back({{"id", test.id},
                             {"rejected", test.rejected},
                             {"log10_evidence", test.log10_evidence},
                             {"finding", test.finding}});
  }
  return json;
}

std::string steps_summary(const StepsResult& steps) {
  if (steps.first_bad) return fmt::format("step {} is the first bad one", steps.first_bad->k);
  if (steps.verdict != Verdict::holds) return steps.reason;
  return fmt::format("all {} logged steps are within their allowance", steps.checked);
}

std::string sampling_summary(const SamplingResult& sampling) {
  if (sampling.verdict == Verdict::undecided) return sampling.reason;
  if (sampling.tests.empty() && sampling.indices + sampling.coins == 0)
    return "there are no draws to test";
  const auto rejecting = std::ranges::find(sampling.tests, true, &SamplingTest::rejected);
  return fmt::format("{} (a statistical test, with a false-alarm rate of at most {})",
                     rejecting == sampling.tests.end() ? "not rejected" : rejecting->finding,
                     sampling.false_alarm_rate);
}

std::string reason_of(const CheckResult& result) {
  if (result.sampling.verdict != Verdict::violated || result.steps.first_bad) {
    return steps_summary(result.steps);
  }
  return "the draws do not follow the stated distribution";
}

std::string steps_text(const StepsResult& steps, bool shows_inputs) {
  std::string text = "steps     " + verdict_line(steps.verdict, steps_summary(steps));
  if (const auto& bad = steps.first_bad) {
    const std::string place = bad->place.empty() ? "" : bad->place + ": ";
    const std::string index = bad->index ? fmt::format(" with index {}", *bad->index) : "";
    text += fmt::format("    {}{}{}{}\n", place, bad->cause, bad->expected.empty() ? "" : index,
                        comparison_text(*bad));
    if (shows_inputs) text += inputs_text(*bad);
  }
  if (steps.checked > 0) {
    text += fmt::format("    {} checked, {} bad, largest error {:.2g}, largest allowance {:.2g}\n",
                        steps.checked, steps.bad, steps.max_error, steps.max_allowance);
  }
  if (steps.smallest_fault) {
    text +=
        fmt::format("    a relative error of {} in the step size or the correction would show\n",
                    *steps.smallest_fault);
  }
  if (steps.inferred_indices + steps.inferred_coins > 0) {
    text += fmt::format("    inferred {} indices and {} coins\n", steps.inferred_indices,
                        steps.inferred_coins);
  }
  return text;
}

std::string result_text(const CheckResult& result) {
  std::string text =
      fmt::format("{}, gamma {}", result.method,
                  result.gamma ? "= " + brief(result.gamma) : std::string("from the trace"));
  if (result.p) text += ", p = " + brief(result.p);
  if (result.tolerance > 0) text += fmt::format(", tolerance {}", result.tolerance);
  text += ". " + format_text(result.format) + '\n' +
          steps_text(result.steps, result.diagnosis.empty()) + "sampling  " +
          verdict_line(result.sampling.verdict, sampling_summary(result.sampling));
  if (!result.diagnosis.empty()) text += "\nDiagnosis:\n";
  for (const Diagnosis& entry : result.diagnosis) {
    text += fmt::format("  {}: {}\n{}", entry.id, entry.message, acceptance_text(entry));
  }
  for (const std::string& note : result.notes) text += '\n' + note + '\n';
  return text + '\n' + verdict_line(result.verdict, reason_of(result));
}

}  // namespace
}  // namespace check

Document document_of(const CheckResult& result, const std::string& trace_name) {
  const TraceFormat& format = result.format;
  Json json{{"verdict", name_of(result.verdict)},
            {"reason", check::reason_of(result)},
            {"method", result.method},
            {"gamma", exact_json(result.gamma)},
            {"p", exact_json(result.p)},
            {"tolerance", result.tolerance},
            {"trace",
             {{"name", trace_name},
              {"rows", format.rows},
              {"last_k", format.last_k},
              {"digits", check::or_null(format.digits)},
              {"precision", name_of(format.precision)},
              {"precision_inferred", format.precision_inferred}}},
            {"diagnosis", Json::array()},
            {"notes", result.notes},
            {"sampling", check::sampling_json(result.sampling)},
            {"steps", check::steps_json(result.steps)}};
  for (const Diagnosis& entry : result.diagnosis)
    json["diagnosis"].push_back(diagnosis_json(entry));
  return {result.verdict, std::move(json), check::result_text(result)};
}

}  // namespace proxcheck
