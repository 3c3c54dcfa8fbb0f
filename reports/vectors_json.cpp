#include "reports/vectors_json.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "reports/text.hpp"
#include "reports/trace_writer.hpp"
#include "reports/vectors_schemas.hpp"
#include "src/multiprecision/number_text.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck {
namespace {

/// Problem files put fractions in quotes. Here they become JSON numbers, printed in full. Only the
/// parameters that a user states need not be exact.
void make_numbers_plain(Json& value, bool is_exact, std::string_view key = {}) {
  if (value.is_null() || key == "format" || key == "method" || key == "kind") return;
  if (value.is_structured()) {
    for (const auto& item : value.items()) make_numbers_plain(item.value(), is_exact, item.key());
    return;
  }
  const Rational exact = parse_number(value.is_string() ? value.get<std::string>() : value.dump());
  if (value.is_string()) value = round_to<double>(exact);
  if (is_exact &&
      (to_rational(round_to<float>(exact)) != exact || parse_number(value.dump()) != exact)) {
    throw std::logic_error(exact_text(exact) + " is no exact binary32 input for a vector");
  }
}

Json input_json(const VectorCase& input) {
  Json json{{"id", input.id}, {"problem", instance_json(input.instance)}};
  make_numbers_plain(json["problem"], !input.is_own());
  for (const Draw<>& draw : input.draws) {
    json["draws"].push_back({{"index", draw.sample}, {"coin", draw.coin ? 1 : 0}});
    if (!draw.batch.empty()) json["draws"].back()["batch"] = draw.batch;
    for (std::size_t c = 1; c < input.scheme().coins.size(); ++c)
      json["draws"].back()[coin_name(c)] = draw.coins() >> c & 1U;
  }
  return json;
}

/// "-1.2500…0e-3", with all its digits.
std::string all_digits(const Rational& x) {
  const long exponent = x == 0 ? 0 : decimal_exponent(x);
  const std::string digits = fmt::format(
      "{:0<{}}", numerator(abs(x) * power(10, kVectorDigits - 1 - exponent)).str(), kVectorDigits);
  return fmt::format("{}{}.{}e{}", x < 0 ? "-" : "", digits.front(), digits.substr(1), exponent);
}

/// One line for each field and each iterate, which keeps the files small and their diffs readable.
std::string case_text(const ReferenceVector& vector) {
  std::vector<std::string> rows;
  for (const ExactVector& x : vector.iterates) {
    Json row;
    for (const Rational& entry : x) row.push_back(all_digits(entry));
    rows.push_back(row.dump());
  }
  const Json input = input_json(vector.input);
  return fmt::format(R"( {{"id": {}, "kind": {},
  "comment": {},
  "flags": {},
  "tolerance": {{"float": {}, "double": {}}},
  "problem": {},
  "draws": {},
  "iterates": [
   {}]}})",
                     input["id"].dump(), Json(vector.input.kind).dump(),
                     Json(vector.input.comment).dump(), Json(vector.flags).dump(),
                     vector.tolerance.in_float, vector.tolerance.in_double, input["problem"].dump(),
                     input["draws"].dump(), fmt::join(rows, ",\n   "));
}

}  // namespace

std::vector<VectorFile> vector_files(const std::vector<ReferenceVector>& suite) {
  std::map<std::string, std::vector<std::string>> groups;
  for (const ReferenceVector& vector : suite) {
    const VectorCase& input = vector.input;
    std::string name = input.is_edge ? "edges" : input.group();
    if (input.has_listed_terms()) name = std::string(kListedPrefix) + input.kind;
    groups[name].push_back(case_text(vector));
  }
  std::vector<VectorFile> files;
  files.reserve(groups.size() + 2);
  for (const auto& [group, cases] : groups) {
    files.push_back({group + ".json",
                     fmt::format("{{\"format\": \"proxcheck-vectors/1\", \"cases\": [\n{}\n]}}\n",
                                 fmt::join(cases, ",\n")),
                     cases.size()});
  }
  files.push_back({"schemas/problem.schema.json", std::string(kProblemSchema)});
  files.push_back({"schemas/vectors.schema.json", std::string(kVectorsSchema)});
  return files;
}

std::string request_line(const VectorCase& input) { return input_json(input).dump() + '\n'; }

Document document_of(const std::vector<ReferenceVector>& suite,
                     const std::vector<VectorFile>& files, const std::string& folder) {
  Json json{{"folder", folder}, {"cases", suite.size()}};
  std::vector<std::vector<std::string>> file_rows{{"file", "cases"}};
  for (const VectorFile& file : files) {
    json["files"].push_back({{"name", file.name}, {"cases", file.cases}});
    file_rows.push_back({file.name, file.cases == 0 ? "" : std::to_string(file.cases)});
  }
  std::map<std::string, std::size_t> exposing;
  for (const ReferenceVector& vector : suite) {
    for (const std::string& flag : vector.flags) ++exposing[flag];
  }
  json["flags"] = exposing;
  std::vector<std::vector<std::string>> flag_rows{{"fault", "cases that expose it"}};
  for (const auto& [flag, cases] : exposing) flag_rows.push_back({flag, std::to_string(cases)});
  return {Verdict::holds, std::move(json),
          fmt::format("{}\n{}\nWrote {} cases to {}\n", table_text(file_rows),
                      table_text(flag_rows), suite.size(), folder)};
}

}  // namespace proxcheck
