#include "reports/prox_documents.hpp"

#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "reports/junit.hpp"
#include "reports/term_json.hpp"
#include "reports/text.hpp"
#include "src/multiprecision/number_text.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck {
namespace prox {
namespace {

/// A whole number stays one, since it may count something.
Json plain_number_json(const std::optional<Rational>& x) {
  constexpr long kLargestWhole = 1'000'000'000;
  if (!x) return nullptr;
  if (denominator(*x) == 1 && abs(*x) <= kLargestWhole) return numerator(*x).convert_to<long>();
  return round_to<double>(*x);
}

Json quantities_json(const terms::Spans& x) {
  Json list = Json::array();
  for (const auto& [lower, upper] : x) list.push_back(quantity_json(Enclosure{lower, upper}));
  return list;
}

std::string spans_text(const terms::Spans& x) {
  std::vector<std::string> entries;
  for (const auto& [lower, upper] : x) entries.push_back(brief(Enclosure{lower, upper}));
  return fmt::format("({})", fmt::join(entries, ", "));
}

std::string list_text(const Json& numbers) {
  std::vector<std::string> entries;
  for (const Json& number : numbers) entries.push_back(fmt::format("{}", number.get<double>()));
  return fmt::format("[{}]", fmt::join(entries, ", "));
}

std::string complaint_of(const Trial& trial) {
  const Response& response = trial.response;
  const std::string who = trial.question.asks_value ? "the value function" : "it";
  if (trial.fault == Fault::wrong_value) {
    return fmt::format("it is off by {}, where {} is allowed{}{}", decimal_text(trial.error, 3),
                       decimal_text(trial.allowance, 2), trial.remark.empty() ? "" : "; ",
                       trial.remark);
  }
  if (trial.fault == Fault::not_finite) return who + " gives NaN or infinity";
  if (trial.fault == Fault::exception) return who + " ended with " + response.remark;
  if (trial.fault == Fault::input_overwritten) return who + " changes the caller's array";
  if (trial.fault != Fault::wrong_shape) return trial.remark;
  if (!response.remark.empty()) return who + " gives " + response.remark;
  return fmt::format("{} gives {} numbers for {}", who, response.numbers.size(),
                     trial.question.asks_value ? 1 : trial.question.x.size());
}

/// A test for pytest. It holds nothing but numbers and the names of keys.
std::string pasted_test(const Request& request, const Trial& trial) {
  const Json asked = question_json(trial.question);
  std::string call = fmt::format("prox(x, {}", asked["gamma"].dump());
  for (const std::string& key : request.swept) {
    const Json& value = asked["term"][key];
    const bool is_array = value.is_array() && key != "groups" && key != "shape";
    call +=
        fmt::format(fmt::runtime(is_array ? ", {}=np.array({})" : ", {}={}"), key, value.dump());
  }
  call += trial.question.budget == 0 ? ")" : fmt::format(", budget={})", trial.question.budget);
  const std::string x = list_text(asked["x"]);
  std::string test =
      fmt::format("def test_prox():\n    x = np.array({}, dtype=np.{})\n    found = {}\n", x,
                  name_of(trial.question.dtype), call);
  if (trial.fault == Fault::input_overwritten)
    return test + fmt::format("    np.testing.assert_array_equal(x, {})\n", x);
  if (trial.fault == Fault::wrong_shape) return test + "    assert np.shape(found) == x.shape\n";
  return test + fmt::format("    np.testing.assert_allclose(found, {}, rtol=0, atol={})\n",
                            list_text(doubles_json(trial.expected)),
                            decimal_text(trial.allowance, 1, Rounding::up));
}

Json witness_json(const Request& request, const Trial& trial) {
  Json json = question_json(trial.question);
  const bool has_numbers = trial.response.kind == Response::Kind::numbers;
  json["found"] = has_numbers ? Json(trial.response.numbers) : Json();
  json["expected"] = trial.expected.empty() ? Json() : doubles_json(trial.expected);
  json["allowance"] = round_to<double>(trial.allowance);
  json["fault"] = name_of(*trial.fault);
  json["message"] = complaint_of(trial);
  if (request.term) json["test"] = pasted_test(request, trial);
  return json;
}

std::string failure_text(const Failure& failure, const Json& witness) {
  const Question& question = failure.witness.question;
  std::string text =
      fmt::format("{}, in {} case{}: {}\n", name_of(*failure.witness.fault), failure.count,
                  failure.count == 1 ? "" : "s", complaint_of(failure.witness));
  const auto add = [&text](std::string_view label, const std::string& value) {
    text += fmt::format("  {:<9} {}\n", label, value);
  };
  if (!question.origin.empty()) add("case", question.origin);
  if (question.setting->term) add("term", witness["term"].dump());
  add("gamma", fmt::format("{}", witness["gamma"].get<double>()));
  add("x",
      list_text(witness["x"]) +
          (question.dtype == Dtype::float64 ? "" : fmt::format(" as {}", name_of(question.dtype))));
  for (const char* key : {"found", "expected"}) {
    if (!witness[key].is_null()) add(key, list_text(witness[key]));
  }
  return text + '\n';
}

}  // namespace
}  // namespace prox

Json doubles_json(const terms::Point& x) {
  Json list = Json::array();
  for (const Rational& entry : x) list.push_back(round_to<double>(entry));
  return list;
}

Json question_json(const prox::Question& question) {
  const prox::Setting& setting = *question.setting;
  Json json{{"x", doubles_json(question.x)},
            {"gamma", round_to<double>(setting.gamma)},
            {"term", setting.term ? term_json(*setting.term, prox::plain_number_json) : Json()},
            {"dtype", name_of(question.dtype)}};
  if (question.budget != 0) json["budget"] = question.budget;
  return json;
}

Document document_of(const ProxValue& value) {
  Json json{{"verdict", name_of(Verdict::holds)},
            {"term", term_json(value.term, exact_json)},
            {"gamma", exact_json(value.gamma)},
            {"prox", prox::quantities_json(value.prox)},
            {"convex", value.is_convex},
            {"other_minimiser", value.other ? prox::quantities_json(*value.other) : Json()}};
  std::string text = fmt::format("prox = {}\n", prox::spans_text(value.prox));
  if (value.other)
    text += fmt::format("It is not the only minimiser: {} is another.\n",
                        prox::spans_text(*value.other));
  if (!value.is_convex) {
    json["note"] = "The term is not convex, so no theorem applies to it.";
    text += json["note"].get<std::string>() + '\n';
  }
  return {Verdict::holds, std::move(json), std::move(text)};
}

Document document_of(const prox::Findings& findings) {
  const prox::Request& request = findings.request;
  Json json{{"verdict", name_of(findings.verdict)},
            {"reason", findings.reason},
            {"term", request.term ? term_json(*request.term, prox::plain_number_json) : Json()},
            {"swept", request.swept},
            {"evidence", request.term ? "reference" : "laws"},
            {"laws", findings.laws},
            {"counts",
             {{"passed", findings.passed},
              {"failed", 0},
              {"skipped", findings.skipped},
              {"undecided", findings.undecided}}},
            {"witness", nullptr},
            {"failures", Json::array()},
            {"diagnosis", Json::array()},
            {"notes", findings.notes}};
  std::string text;
  std::size_t failed = 0;
  for (const prox::Failure& failure : findings.failures) {
    const Json witness = prox::witness_json(request, failure.witness);
    if (json["witness"].is_null()) json["witness"] = witness;
    json["failures"].push_back(
        {{"fault", witness["fault"]}, {"cases", failure.count}, {"witness", witness}});
    text += prox::failure_text(failure, witness);
    failed += failure.count;
  }
  json["counts"]["failed"] = failed;
  if (json["witness"].contains("test"))
    text += "A test to paste:\n\n" + json["witness"]["test"].get<std::string>() + '\n';
  if (const auto& neighbour = findings.neighbour)
    json["diagnosis"].push_back({{"id", neighbour->id}, {"message", neighbour->message}});
  if (findings.skipped > 0)
    text +=
        fmt::format("Cases skipped as unsupported, or left unanswered: {}.\n", findings.skipped);
  for (const std::string& note : findings.notes) text += note + '\n';
  return {findings.verdict, std::move(json),
          text + verdict_line(findings.verdict, findings.reason)};
}

std::string junit_of(const prox::Findings& findings) {
  const auto& term = findings.request.term;
  return junit_xml("proxcheck check-prox", {{"prox", term ? std::string(term->kind->name) : "any",
                                             findings.verdict, document_of(findings).text}});
}

}  // namespace proxcheck
