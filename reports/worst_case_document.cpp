#include "reports/worst_case_document.hpp"

#include <fmt/format.h>

#include "reports/proofs/notation.hpp"
#include "reports/proofs/proof_json.hpp"
#include "reports/text.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck {
namespace {

using worst_case::Values;

/// With six digits of its distance from 1, rounded to the side on which it stays true.
std::string rate_text(const Rational& rate, Rounding side) {
  if (exact_text(rate).size() <= 9) return exact_text(rate);
  const long nines = rate < 1 ? std::max(0L, -decimal_exponent(1 - rate) - 1) : 0;
  return decimal_text(rate, static_cast<int>(7 + nines), side);
}

std::string method_line(const std::string& method, const Values& values) {
  std::string text = method;
  for (const auto& [name, value] : values) {
    if (name != symbol::kOperators)
      text += fmt::format(", {} = {}", name, brief(std::optional(value)));
  }
  return text;
}

std::string claim_text(const Rational& factor, const Rational& plus) {
  const auto shown = [](const Rational& x) {
    return exact_text(x).size() <= 48 ? exact_text(x) : short_text(x);
  };
  return "E V+ <= " + shown(factor) + " V" + (plus == 0 ? "" : " + " + shown(plus));
}

/// Each end is a number that was proven, and no approximation of one.
Json rate_json(const worst_case::Answer& answer) {
  if (!answer.best && !answer.witness) return nullptr;
  const auto text = [](const Rational& x, Rounding side) {
    constexpr int kDigits = 40;
    const std::string exact = exact_text(x);
    return exact.find('/') == std::string::npos
               ? exact
               : decimal_text(x, kDigits + static_cast<int>(bit_size(x) / 3), side);
  };
  Json rate{{"lower", text(answer.witness_rate, Rounding::down)}, {"upper", nullptr}};
  if (!answer.best) return rate;
  rate["upper"] = text(answer.best->claim.factor, Rounding::up);
  if (answer.witness_rate == answer.best->claim.factor)
    rate["exact"] = fraction_text(answer.witness_rate);
  return rate;
}

Json answer_json(const worst_case::Answer& answer) {
  const worst_case::Question& question = answer.question;
  Json json{{"verdict", name_of(answer.verdict)},
            {"reason", answer.reason},
            {"method", question.scheme->name}};
  if (question.theorem) json["theorem"] = question.theorem->name;
  for (const char* const name : {symbol::kGamma, symbol::kCoin}) {
    if (question.values.contains(name)) json[name] = exact_text(question.values.at(name));
  }
  json["parameters"] = worst_case::values_json(question.values);
  json["class"] = class_json(question.members);
  json["rate"] = rate_json(answer);
  json["proven_factor"] = answer.best ? exact_json(answer.best->claim.factor) : nullptr;
  json["lyapunov"] =
      answer.best ? lyapunov_json(answer.best->claim.lyapunov, answer.best->claim.step()) : nullptr;
  if (answer.best) json["noise_left_out"] = answer.best->members.noiseless;
  if (answer.judged) json["factor"] = quantity_json(std::optional(answer.judged->factor));
  if (answer.judged && question.theorem) {
    json["plus"] = quantity_json(std::optional(answer.judged->plus));
  } else if (answer.certificate && !answer.certificate->members.noiseless) {
    json["plus"] = quantity_json(std::optional(answer.certificate->claim.plus));
  }
  if (const auto& published = answer.published) {
    json["published"] = {{"theorem", published->theorem},
                         {"gamma", exact_text(published->gamma)},
                         {"factor", quantity_json(std::optional(published->factor))}};
  }
  return json;
}

/// How many times as many steps the published factor needs for the same accuracy.
std::optional<double> steps_ratio(const worst_case::Answer& answer) {
  if (!answer.published || !answer.best || answer.published->factor >= 1 ||
      answer.best->claim.factor >= 1)
    return std::nullopt;
  const auto speed = [](const Rational& factor) {
    return -std::log1p(static_cast<double>(factor - 1));
  };
  const double ratio = speed(answer.best->claim.factor) / speed(answer.published->factor);
  return std::isfinite(ratio) ? std::optional(ratio) : std::nullopt;
}

/// The cells of a sweep's row, after the swept value.
Json sweep_cells(const worst_case::Answer& answer) {
  const Values& values = answer.question.values;
  const std::optional<double> ratio = steps_ratio(answer);
  return {{"published", answer.published ? rate_text(answer.published->factor, Rounding::up) : "-"},
          {"gamma",
           values.contains(symbol::kGamma) ? brief(std::optional(values.at(symbol::kGamma))) : "-"},
          {"proven", answer.best ? rate_text(answer.best->claim.factor, Rounding::up) : "-"},
          {"witness", answer.witness ? rate_text(answer.witness_rate, Rounding::down) : "-"},
          {"ratio", ratio ? fmt::format("{:.3g}", *ratio) : "-"}};
}

/// What all points of a sweep share.
std::string sweep_title(const worst_case::Sweep& sweep) {
  const worst_case::Question& first = sweep.answers.front().question;
  Values values = first.values;
  std::erase_if(values, [&](const auto& item) {
    return item.first == sweep.name || first.searched.contains(item.first);
  });
  Json settings = class_json(first.members);
  settings.erase(sweep.name);
  return method_line(first.scheme->name, values) + "; " + worst_case::class_text(settings);
}

void add_sweep(const worst_case::Sweep& sweep, Document& document) {
  Json& json = document.json["sweeps"].emplace_back(
      Json{{"name", sweep.name}, {"title", sweep_title(sweep)}});
  std::vector<std::vector<std::string>> rows{
      {sweep.name, "published", "gamma", "proven", "witness", "steps ratio", "verdict"}};
  for (std::size_t j = 0; j < sweep.answers.size(); ++j) {
    const worst_case::Answer& answer = sweep.answers[j];
    document.verdict = both(document.verdict, answer.verdict);
    Json& point = json["points"].emplace_back(answer_json(answer));
    point["value"] = exact_text(sweep.values[j]);
    point["shown"] = sweep_cells(answer);
    rows.push_back({brief(std::optional(sweep.values[j]))});
    for (const Json& cell : point["shown"]) rows.back().push_back(cell);
    rows.back().emplace_back(name_of(answer.verdict));
  }
  document.text += sweep_title(sweep) + "\n\n" + table_text(rows) + '\n';
}

}  // namespace

Document document_of(const worst_case::Answer& answer) {
  const worst_case::Question& question = answer.question;
  Document document{answer.verdict, answer_json(answer), ""};
  document.json["witness"] = answer.witness ? instance_json(*answer.witness) : nullptr;
  std::vector<std::vector<std::string>> rows{
      {"method", method_line(question.scheme->name, question.values)},
      {"class", worst_case::class_text(class_json(question.members))}};
  if (answer.judged)
    rows.push_back({question.theorem ? question.theorem->name : "claim",
                    claim_text(answer.judged->factor, answer.judged->plus)});
  if (const auto& published = answer.published; published && !question.theorem) {
    const bool elsewhere = published->gamma != question.values.at(symbol::kGamma);
    rows.push_back(
        {published->theorem,
         rate_text(published->factor, Rounding::up) +
             (elsewhere ? " at gamma = " + brief(std::optional(published->gamma)) : "")});
  }
  if (const auto& best = answer.best) {
    rows.push_back({"proven factor", rate_text(best->claim.factor, Rounding::up) +
                                         (best->members.noiseless ? ", with noise left out" : "")});
    rows.push_back({"V", worst_case::lyapunov_text(best->claim.lyapunov, best->claim.step())});
  }
  if (const auto& proof = answer.certificate;
      proof && !question.theorem && proof->claim.plus != 0) {
    rows.push_back({"with noise", claim_text(proof->claim.factor, proof->claim.plus)});
  }
  if (answer.witness)
    rows.push_back(
        {"witness's rate", "at least " + rate_text(answer.witness_rate, Rounding::down)});
  if (const auto& kinked = answer.kinked) {
    rows.push_back(
        {"one step with kinks", "E V+ > " + rate_text(kinked->ratio, Rounding::down) + " V"});
    document.json["kinked"] = {{"ratio", exact_text(kinked->ratio)},
                               {"witness", instance_json(kinked->witness)}};
  }
  for (const auto& row : rows)
    document.json["shown"].push_back({{"name", row.front()}, {"value", row.back()}});
  document.text = table_text(rows) + '\n' + verdict_line(answer.verdict, answer.reason);
  return document;
}

Document document_of(const std::vector<worst_case::Sweep>& sweeps) {
  Document document{Verdict::holds, {{"verdict", nullptr}}, ""};
  for (const worst_case::Sweep& sweep : sweeps) add_sweep(sweep, document);
  document.json["verdict"] = name_of(document.verdict);
  document.text += verdict_line(
      document.verdict, document.verdict == Verdict::holds ? "at every value" : "at some value");
  return document;
}

Document document_of(const worst_case::Rechecked& rechecked) {
  const worst_case::Contraction& claim = claim_in(rechecked.proof);
  const worst_case::Step step = claim.step();
  const worst_case::Checked& checked = rechecked.checked;
  const auto* const on_class = std::get_if<worst_case::ClassProof>(&rechecked.proof);
  const std::string reason = checked.flaw.empty()
                                 ? "the certificate is valid"
                                 : "the certificate is not valid, since " + checked.flaw;
  Json json{{"verdict", name_of(rechecked.verdict())},
            {"reason", reason},
            {"method", step.method},
            {"parameters", worst_case::values_json(claim.values)},
            {"class", on_class != nullptr ? class_json(on_class->members) : nullptr},
            {"factor", quantity_json(std::optional(claim.factor))},
            {"plus", quantity_json(std::optional(claim.plus))},
            {"lyapunov", lyapunov_json(claim.lyapunov, step)}};
  std::vector<std::vector<std::string>> rows{
      {"method", method_line(step.method, claim.values)},
      {"for", on_class != nullptr ? worst_case::class_text(json["class"])
                                  : "the linear operators in the file"},
      {"claim", claim_text(claim.factor, claim.plus)},
      {"V", worst_case::lyapunov_text(claim.lyapunov, step)}};
  if (checked.flaw.empty()) {
    rows.push_back(
        {"V is at least", fmt::format("{} |{}|^2", decimal_text(checked.floor, 3, Rounding::down),
                                      step.lines[checked.bounded].name)});
  }
  return {rechecked.verdict(), std::move(json),
          table_text(rows) + '\n' + verdict_line(rechecked.verdict(), reason)};
}

}  // namespace proxcheck
