#include "reports/json.hpp"

#include <cmath>

#include "properties/verify.hpp"
#include "reports/method_json.hpp"
#include "reports/scaled_text.hpp"
#include "reports/term_json.hpp"
#include "src/multiprecision/number_text.hpp"
#include "src/terms/catalogue/evaluator.hpp"

namespace proxcheck {
namespace {

constexpr int kQuantityDigits = 40;

Json entry_json(const std::optional<Rational>& x) {
  constexpr long kLargestPlainInteger = 1'000'000'000;
  if (x && denominator(*x) == 1 && abs(*x) <= kLargestPlainInteger) {
    return numerator(*x).convert_to<long>();
  }
  return exact_json(x);
}

Json vector_json(const ExactVector& v) {
  Json entries = Json::array();
  for (const Rational& x : v) entries.push_back(entry_json(x));
  return entries;
}

Json rows_json(const std::vector<ExactVector>& rows) {
  Json list = Json::array();
  for (const ExactVector& row : rows) list.push_back(vector_json(row));
  return list;
}

Json pairs_json(const std::vector<Feature<Rational>>& features) {
  Json pairs = Json::array();
  for (const auto& [column, value] : features) pairs.push_back({column, entry_json(value)});
  return pairs;
}

/// Unless it is for a file, what a data row leaves out stays out, since d may be large.
Json operator_json(const Operator<Rational>& op, bool for_file) {
  Json json;
  const ExactMatrix matrix = for_file ? shifted_matrix(op) : op.matrix;
  for (Index i = 0; i < matrix.rows(); ++i) json["matrix"].push_back(vector_json(matrix.row(i)));
  if (!for_file) json["shift"] = entry_json(op.shift);
  if (op.offset.size() != 0) json["offset"] = vector_json(op.offset);
  for (const auto& [weight, center] : op.abs) {
    Json& term = json["abs"].emplace_back(Json{{"weight", entry_json(weight)}});
    if (center.size() != 0) term["center"] = vector_json(center);
  }
  for (const auto& [lower, upper] : op.box) {
    json["box"]["lower"].push_back(entry_json(lower));
    json["box"]["upper"].push_back(entry_json(upper));
  }
  if (op.loss) {
    json["loss"] = {
        {"kind", visit_loss(op.loss->kind, [](auto function) { return function.kKind; })},
        {"features", for_file ? vector_json(op.loss->dense_features(op.dimension))
                              : pairs_json(op.loss->features)},
        {"label", entry_json(op.loss->label)}};
  }
  for (const auto& listed : op.terms) {
    json["terms"].push_back(term_json(description_of(*listed.evaluator), entry_json));
  }
  return json;
}

Json run_json(const RunSettings& run) {
  Json json;
  if (run.method) json["method"] = run.scheme ? method_json(*run.scheme) : Json(*run.method);
  if (run.gamma || run.best_gamma) json["gamma"] = run.gamma ? entry_json(run.gamma) : "best";
  if (run.p) json["p"] = entry_json(run.p);
  if (run.x0) json["x0"] = vector_json(*run.x0);
  if (!run.w0.empty()) json["w0"] = rows_json(run.w0);
  if (!run.a0.empty()) json["a0"] = rows_json(run.a0);
  if (run.seed) json["seed"] = *run.seed;
  if (run.batch) json["batch"] = *run.batch;
  for (const auto& [name, values] : run.parameters) {
    Json& entries = json["set"][name];
    for (const Rational& value : values) entries.push_back(entry_json(value));
    if (values.size() == 1) entries = entry_json(values.front());
  }
  if (run.k) json["k"] = *run.k;
  return json;
}

void add_settings(const Instance& instance, Json& json) {
  if (Json run = run_json(instance.run); !run.is_null()) json["run"] = std::move(run);
  const auto& [mu, delta2, delta_tilde2] = instance.constants;
  if (mu) json["constants"]["mu"] = entry_json(mu);
  if (delta2) json["constants"]["delta2"] = entry_json(delta2);
  if (delta_tilde2) json["constants"]["delta_tilde2"] = entry_json(delta_tilde2);
}

/// As nlohmann's, but a list of plain values stays on one line, so that a matrix looks like one.
void write_json(const Json& value, std::size_t indent, std::string& out) {
  const auto flat = [](const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
  };
  const auto is_plain = [](const Json& item) { return item.is_primitive(); };
  if (value.is_primitive() || value.empty() ||
      (value.is_array() && std::all_of(value.begin(), value.end(), is_plain))) {
    out += flat(value);
    return;
  }
  out += value.is_array() ? '[' : '{';
  for (auto item = value.begin(); item != value.end(); ++item) {
    out += item == value.begin() ? "\n" : ",\n";
    out.append(indent + 2, ' ');
    if (value.is_object()) out += flat(item.key()) + ": ";
    write_json(*item, indent + 2, out);
  }
  out += '\n' + std::string(indent, ' ') + (value.is_array() ? ']' : '}');
}

}  // namespace

std::string json_text(const Json& document) {
  std::string text;
  write_json(document, 0, text);
  text += '\n';
  return text;
}

Json quantity_json(const std::optional<Enclosure>& value) {
  if (!value) return nullptr;
  Json json{{"lower", decimal_text(value->lower, kQuantityDigits, Rounding::down)},
            {"upper", decimal_text(value->upper, kQuantityDigits, Rounding::up)}};
  if (value->is_exact() && bit_size(value->lower) <= kLongestShownFraction) {
    json["exact"] = fraction_text(value->lower);
  }
  return json;
}

Json quantity_json(const std::optional<Rational>& value) {
  return value ? quantity_json(Enclosure{*value, *value}) : Json();
}

Json scaled_quantity_json(const ScaledEnclosure& value) {
  return {{"lower", scaled_text(value.lower, value.exponent, kQuantityDigits, Rounding::down)},
          {"upper", scaled_text(value.upper, value.exponent, kQuantityDigits, Rounding::up)}};
}

Json exact_json(const std::optional<Rational>& value) {
  return value ? Json(exact_text(*value)) : Json();
}

bool fits_a_file(const Problem& problem) {
  constexpr double kMostEntries = 4e6;
  return static_cast<double>(problem.size()) * std::pow(problem.dimension(), 2) <= kMostEntries;
}

Json instance_json(const Instance& instance) {
  const Problem& problem = *instance.problem;
  const bool uniform = problem.is_uniform();
  Json json{{"format", "proxcheck-problem/1"}};
  if (!fits_a_file(problem)) json["operators"] = "left out: their matrices are too large to write";
  for (std::size_t i = 0; i < problem.size() && fits_a_file(problem); ++i) {
    Json& op = json["operators"].emplace_back(operator_json(problem.operators[i], true));
    if (!uniform) op["probability"] = entry_json(problem.probabilities[i]);
  }
  add_settings(instance, json);
  return json;
}

std::uint64_t fingerprint_of(const Instance& instance) {
  const Problem& problem = *instance.problem;
  Json settings{{"dimension", problem.dimension()}};
  add_settings(instance, settings);
  std::uint64_t hash = hash_of(settings.dump());
  for (std::size_t i = 0; i < problem.size(); ++i) {
    const Json terms{hash, entry_json(problem.probabilities[i]),
                     operator_json(problem.operators[i], false)};
    hash = hash_of(terms.dump());
  }
  return hash;
}

}  // namespace proxcheck
