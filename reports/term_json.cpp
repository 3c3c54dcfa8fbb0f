#include "reports/term_json.hpp"

#include <algorithm>

namespace proxcheck {

Json term_json(const terms::Description& term,
               Json (*number_json)(const std::optional<Rational>&)) {
  Json json{{"kind", term.kind->name}};
  for (const terms::Key& key : term.kind->all_keys()) {
    const auto found = term.values.find(key.name);
    if (found == term.values.end()) continue;
    const terms::Value& value = found->second;
    Json rows;
    for (const terms::Description& part : value.terms)
      rows[0].push_back(term_json(part, number_json));
    for (const terms::Point& row : value.rows) {
      Json& entries = rows.emplace_back();
      for (const Rational& entry : row) {
        const bool is_infinite = std::ranges::binary_search(value.infinite, entries.size());
        entries.push_back(number_json(is_infinite ? std::nullopt : std::optional(entry)));
      }
    }
    for (int depth = 2; depth > value.depth; --depth) rows = Json(rows[0]);
    json[std::string(key.name)] = std::move(rows);
  }
  return json;
}

}  // namespace proxcheck
