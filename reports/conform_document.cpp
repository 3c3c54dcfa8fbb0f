#include "reports/conform_document.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "reports/judge_findings.hpp"
#include "reports/junit.hpp"
#include "reports/text.hpp"

namespace proxcheck {
namespace conform {
namespace {

Json counts_json(const CaseCounts& counts) {
  return {{"passed", counts.passed},
          {"failed", counts.failed},
          {"skipped", counts.skipped},
          {"undecided", counts.undecided}};
}

Json case_json(const CaseOutcome& outcome) {
  Json json{{"id", outcome.id}, {"verdict", name_of(outcome.verdict)}};
  if (!outcome.message.empty()) json["message"] = outcome.message;
  if (const auto& bad = outcome.first_bad) {
    json["first_bad_step"] = bad->k;
    json["expected"] = bad->expected;
    json["found"] = bad->found;
    json["error"] = bad->error;
    json["allowance"] = bad->allowance;
  }
  for (const Diagnosis& entry : outcome.diagnosis) json["diagnosis"].push_back(entry.id);
  return json;
}

Json result_json(const ConformResult& result) {
  const Conduct& conduct = result.conduct;
  Json json{{"verdict", name_of(result.verdict)},
            {"reason", result.reason},
            {"program",
             {{"command", conduct.command},
              {"failure", conduct.failure.empty() ? Json() : Json(conduct.failure)},
              {"stderr", conduct.last_errors}}},
            {"precision", name_of(result.format.precision)},
            {"digits", result.format.digits ? Json(*result.format.digits) : Json()},
            {"tolerance", result.tolerance},
            {"notes", conduct.notes},
            {"counts", counts_json(result.counts)},
            {"diagnosis", Json::array()}};
  for (const auto& [diagnosis, cases] : result.diagnosis) {
    json["diagnosis"].emplace_back(diagnosis_json(diagnosis))["cases"] = cases;
  }
  for (const auto& [group, kind, counts] : result.summary) {
    json["summary"]
        .emplace_back(Json{{"group", group}, {"kind", kind}})
        .update(counts_json(counts));
  }
  for (const CaseOutcome& outcome : result.cases) json["cases"].push_back(case_json(outcome));
  return json;
}

std::string summary_cell(const CaseCounts& counts) {
  if (counts.skipped == counts.total()) return "skipped";
  return fmt::format("{}/{}{}", counts.passed, counts.total() - counts.skipped,
                     counts.failed > 0 ? " !" : "");
}

/// A row for each kind of operator, and a column for each group.
std::string summary_table(const std::vector<KindCounts>& summary) {
  std::vector<std::vector<std::string>> rows{{"passed"}};
  for (const auto& [group, kind, counts] : summary) {
    std::vector<std::string>& heading = rows.front();
    const auto column = std::ranges::find(heading, group) - heading.begin();
    if (column == std::ssize(heading)) heading.push_back(group);
    const std::size_t columns = heading.size();
    auto row = std::ranges::find(rows, kind, [](const auto& cells) { return cells.front(); });
    if (row == rows.end()) row = rows.insert(row, {kind});
    row->resize(columns, "-");
    at(*row, column) = summary_cell(counts);
  }
  return table_text(rows);
}

std::string outcome_text(const CaseOutcome& outcome) {
  return outcome.first_bad ? outcome.message + comparison_text(*outcome.first_bad)
                           : outcome.message;
}

/// The first few cases with this verdict.
std::string examples_text(const ConformResult& result, Verdict verdict, std::string_view title) {
  constexpr std::size_t kShown = 3;
  std::string text;
  std::size_t count = 0;
  for (const CaseOutcome& outcome : result.cases) {
    if (outcome.verdict != verdict || ++count > kShown) continue;
    text += fmt::format("  {}: {}\n", outcome.id, outcome_text(outcome));
  }
  if (count > kShown) text += fmt::format("  and {} more (--json lists them)\n", count - kShown);
  return count == 0 ? "" : fmt::format("\n{}:\n{}", title, text);
}

std::string diagnosis_text(const ConformResult& result) {
  constexpr std::size_t kShown = 3;
  if (result.diagnosis.empty()) {
    const bool has_bad_step =
        std::ranges::any_of(result.cases, [](const auto& c) { return c.first_bad.has_value(); });
    return has_bad_step ? "\nNo known fault or convention explains the failures.\n" : "";
  }
  std::string text = "\nDiagnosis:\n";
  for (std::size_t d = 0; d < std::min(result.diagnosis.size(), kShown); ++d) {
    const auto& [diagnosis, cases] = result.diagnosis[d];
    text += fmt::format("  {} explains {} of {} failures. {}\n", diagnosis.id, cases,
                        result.counts.failed, diagnosis.message);
    text += acceptance_text(diagnosis);
  }
  return text;
}

std::string standard_error_text(const Conduct& conduct) {
  if (conduct.last_errors.empty()) return "";
  return fmt::format("\nThe program's standard error ends with:\n  | {}\n",
                     fmt::join(conduct.last_errors, "\n  | "));
}

std::string judged_text(const ConformResult& result) {
  const std::string table = summary_table(result.summary);
  return result.format.digits ? table + '\n' + format_text(result.format) : table;
}

std::string result_text(const ConformResult& result) {
  const Conduct& conduct = result.conduct;
  std::string text = result.counts.undecided == result.counts.total() && !result.format.digits
                         ? ""
                         : judged_text(result);
  text += examples_text(result, Verdict::not_applicable, "Skipped");
  if (conduct.failure.empty() && !conduct.interrupted) {
    text += examples_text(result, Verdict::undecided, "Undecided");
  }
  text += examples_text(result, Verdict::violated, "Failed") + diagnosis_text(result);
  if (result.verdict != Verdict::holds) text += standard_error_text(conduct);
  for (const std::string& note : conduct.notes) text += '\n' + note + '\n';
  return text + '\n' + verdict_line(result.verdict, result.reason);
}

}  // namespace
}  // namespace conform

Document document_of(const ConformResult& result) {
  return {result.verdict, conform::result_json(result), conform::result_text(result)};
}

std::string junit_of(const ConformResult& result) {
  std::vector<JunitCase> tests;
  for (const CaseOutcome& outcome : result.cases) {
    std::string message = conform::outcome_text(outcome);
    for (const Diagnosis& entry : outcome.diagnosis) {
      message += fmt::format("\n{}: {}", entry.id, entry.message);
    }
    tests.push_back({outcome.group + '.' + outcome.kind, outcome.id, outcome.verdict, message,
                     outcome.seconds});
  }
  if (const Conduct& conduct = result.conduct; !conduct.failure.empty()) {
    tests.push_back({"program", "protocol", Verdict::violated,
                     conduct.failure + conform::standard_error_text(conduct)});
  }
  return junit_xml("proxcheck conform", std::move(tests));
}

}  // namespace proxcheck
