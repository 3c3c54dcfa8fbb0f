#include "reports/method_json.hpp"

#include <array>

#include "src/multiprecision/number_text.hpp"

namespace proxcheck {
namespace {

Json declarations_json(const std::set<std::string>& keys, const NamedValues<Rational>& values) {
  Json list = Json::array();
  for (const std::string& key : keys) {
    const std::string name = name_in_key(key);
    Json& parameter = list.emplace_back(Json{{"name", name}});
    if (name != key) parameter["for"] = "i";
    const auto found = values.find(key);
    if (found == values.end()) continue;
    for (const Rational& entry : found->second) parameter["default"].push_back(exact_text(entry));
    if (name == key) parameter["default"] = Json(parameter["default"].front());
  }
  return list;
}

const char* letter_of(Part part) { return part == Part::whole ? "A" : "F"; }

class SchemeWriter {
 public:
  explicit SchemeWriter(const Scheme& scheme) : scheme_(scheme) {
    for (const Scheme::Source& source : scheme.sources) {
      if (source.kind == Kind::vector || source.kind == Kind::row) {
        names_.push_back(source.kind == Kind::row ? scheme.tables[source.position].name
                                                  : scheme.vectors[source.position]);
        continue;
      }
      names_.push_back('#' + std::to_string(calls.size() + 1));
      calls.push_back(call_json(source));
    }
  }

  [[nodiscard]] Json update_json(const Scheme::Update& update) const {
    Json changes = Json::object();
    const auto add = [&](const std::string& name, const Combination& value) {
      if (Json json = sum_json(value); json != Json{{name, "1"}}) changes[name] = std::move(json);
    };
    for (std::size_t r = 0; r < update.vectors.size(); ++r)
      add(scheme_.vectors[r], update.vectors[r]);
    for (std::size_t t = 0; t < update.rows.size(); ++t)
      add(scheme_.tables[t].name, update.rows[t].point);
    return changes;
  }

  Json calls = Json::array();

 private:
  using Kind = Scheme::Source::Kind;

  [[nodiscard]] Json sum_json(const Combination& value) const {
    Json sum = Json::object();
    for (const auto& [source, coefficient] : value.terms) sum[names_[source]] = coefficient.text();
    return sum;
  }

  [[nodiscard]] Json call_json(const Scheme::Source& source) const {
    constexpr std::array kKinds{
        "",     "",          "row-mean", "stored",  "stored-mean",       "element",
        "mean", "resolvent", "average",  "inexact", "relatively-inexact"};
    Json json{{"name", names_.back()}, {"kind", kKinds.at(static_cast<std::size_t>(source.kind))}};
    if (source.kind < Kind::element) {
      json["table"] = scheme_.tables[source.position].name;
      return json;
    }
    const auto& [part, fixed] = source.of;
    if (source.is_call()) {
      json["of"] = source.kind == Kind::mean_element ? letter_of(part)
                   : part == Part::shared            ? "R"
                                          : Formula::entry(letter_of(part), fixed).text();
    }
    if (source.kind == Kind::resolvent) json["step"] = source.step.text();
    if (source.is_inexact()) json["error"] = source.step.text();
    json["at"] = sum_json(source.argument);
    return json;
  }

  const Scheme& scheme_;
  std::vector<std::string> names_;
};

Json sampling_json(const Scheme& scheme) {
  if (scheme.sampling == Sampling::none) return {{"kind", "none"}};
  if (scheme.sampling == Sampling::batch) return {{"kind", "batch"}, {"size", scheme.batch.text()}};
  Json json{{"kind", "index"}};
  if (!scheme.weights.empty()) json["weights"] = scheme.weights;
  return json;
}

}  // namespace

Json method_json(const Scheme& scheme) {
  Json json{{"format", "proxcheck-method/1"},
            {"name", scheme.name},
            {"parameters", declarations_json(scheme.parameters, scheme.values)}};
  for (const std::string& name : std::span(scheme.vectors).subspan(1))
    json["vectors"].push_back(name);
  for (const auto& [name, stores] : scheme.tables) {
    Json& table = json["tables"].emplace_back(Json{{"name", name}});
    if (stores) table["stores"] = letter_of(*stores);
  }
  for (const auto& [name, start, next] : scheme.sequences)
    json["sequences"].push_back({{"name", name}, {"start", start.text()}, {"next", next.text()}});
  json["draw"] = sampling_json(scheme);
  for (const Formula& coin : scheme.coins) json["coins"].push_back(coin.text());
  const SchemeWriter writer(scheme);
  json["calls"] = writer.calls;
  for (const Scheme::Update& update : scheme.branches)
    json["updates"].push_back(writer.update_json(update));
  if (!scheme.places.of.empty()) json["places"] = scheme.places.of;
  return json;
}

Json theorem_json(const Theorem& theorem) {
  Json json{{"format", "proxcheck-theorem/1"}, {"name", theorem.name}};
  if (!theorem.parameters.empty())
    json["parameters"] = declarations_json(theorem.parameters, theorem.values);
  for (const auto& [weight, of, summed] : theorem.lyapunov) {
    Json& square =
        json["lyapunov"].emplace_back(Json{{"weight", weight.text()}, {"of", Json::object()}});
    for (const auto& [atom, coefficient] : of.terms)
      square["of"][theorem.text_of(atom)] = coefficient.text();
    if (summed) square["sum"] = "i";
  }
  json[theorem.at_most ? "at_most" : "factor"] = theorem.at_most.value_or(theorem.factor).text();
  if (!theorem.plus.is_zero()) json["plus"] = theorem.plus.text();
  for (const Theorem::Condition& condition : theorem.given)
    json["given"].push_back(condition.text());
  if (theorem.convex) json["operators"] = "convex";
  if (!theorem.places.of.empty()) json["places"] = theorem.places.of;
  json["method"] = method_json(theorem.method);
  return json;
}

}  // namespace proxcheck
