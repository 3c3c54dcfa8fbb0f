#include "io/problem/listed_terms.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/text/strings.hpp"
#include "src/message_text.hpp"

namespace proxcheck::io {
namespace {

using terms::Form;

Rational key_number(const JsonField& field, const terms::Key& key) {
  Rational number = field.number();
  const bool counts = key.form == Form::count || key.form == Form::shape ||
                      key.form == Form::coordinates || key.form == Form::groups;
  if (const auto why = objection(key.range, number); !why.empty()) field.fail(std::string(why));
  if (counts && (denominator(number) != 1 || number > terms::kLargestTermDimension)) {
    field.fail(fmt::format("must be a whole number of at most {}", terms::kLargestTermDimension));
  }
  return number;
}

void add_key_entry(const JsonField& field, const terms::Key& key, terms::Value& value) {
  const bool is_lower = key.range == terms::Range::lower_end;
  const bool is_infinite = (is_lower || key.range == terms::Range::upper_end) &&
                           (field.is_null() || field.is_word(is_lower ? "-inf" : "inf"));
  if (is_infinite) value.infinite.push_back(value.rows.back().size());
  value.rows.back().push_back(is_infinite ? Rational(0) : key_number(field, key));
}

std::size_t filled_size(const JsonField& list) {
  if (list.size() == 0) list.fail("must not be empty");
  return list.size();
}

void add_key_row(const JsonField& list, const terms::Key& key, terms::Value& value) {
  value.rows.emplace_back();
  for (std::size_t j = 0; j < filled_size(list); ++j) add_key_entry(list.item(j), key, value);
  if (key.form == Form::matrix && list.size() != value.rows[0].size()) {
    list.fail("is not as long as the first row");
  }
  if (key.form != Form::shape) return;
  if (list.size() != 2) list.fail("must be two numbers: the rows and the columns");
  if (value.rows[0][0] * value.rows[0][1] > terms::kLargestTermDimension) {
    list.fail(fmt::format("must have at most {} entries", terms::kLargestTermDimension));
  }
}

terms::Description complete_term(const JsonField& field) {
  terms::Description term = read_term(field);
  for (const terms::Key& key : term.kind->keys) {
    if (key.is_optional || term.values.contains(key.name)) continue;
    field.fail("the key " + excerpt(key.name) + " is missing");
  }
  return term;
}

terms::Value key_value(const JsonField& field, const terms::Key& key) {
  terms::Value value;
  if (key.form == Form::term) {
    value.terms.push_back(complete_term(field));
  } else if (key.form == Form::terms) {
    value.depth = 1;
    for (std::size_t t = 0; t < filled_size(field); ++t) {
      value.terms.push_back(complete_term(field.item(t)));
    }
  } else if (key.form == Form::matrix || key.form == Form::groups) {
    value.depth = 2;
    for (std::size_t i = 0; i < filled_size(field); ++i) add_key_row(field.item(i), key, value);
  } else if (key.form == Form::number || key.form == Form::count ||
             (key.form == Form::each && !field.is_list())) {
    value.rows.emplace_back();
    add_key_entry(field, key, value);
  } else {
    value.depth = 1;
    add_key_row(field, key, value);
  }
  return value;
}

const terms::Kind& kind_named(const JsonField& name) {
  if (const auto* kind = terms::find_kind(lower_cased(name.string()))) return *kind;
  std::vector<std::string_view> known;
  for (const terms::Kind& kind : terms::all_kinds()) known.push_back(kind.name);
  name.fail(fmt::format("unknown kind {}; the kinds are {}", excerpt(name.string()),
                        fmt::join(known, ", ")));
}

}  // namespace

terms::Description read_term(const JsonField& field) {
  if (field.is_string()) return {&kind_named(field)};
  terms::Description term{&kind_named(field.at("kind"))};
  const std::vector<terms::Key> keys = term.kind->all_keys();
  std::vector<std::string_view> names{"kind"};
  for (const terms::Key& key : keys) names.push_back(key.name);
  field.allow_keys(names);
  for (const terms::Key& key : keys) {
    if (const auto value = field.find(key.name))
      term.values.emplace(key.name, key_value(*value, key));
  }
  return term;
}

std::optional<Index> dimension_in_terms(const JsonField& list) {
  for (std::size_t t = 0; t < list.size(); ++t) {
    terms::Description term = read_term(list.item(t));
    // These name some coordinates, and there may be more.
    if (term.values.contains("coordinates")) continue;
    std::erase_if(term.values, [](const auto& entry) {
      return entry.first == "groups" || !entry.second.terms.empty();
    });
    if (const auto dimension = dimension_of(term)) return static_cast<Index>(*dimension);
  }
  return std::nullopt;
}

void read_listed_terms(const JsonField& list, Operator<Rational>& op) {
  for (std::size_t t = 0; t < list.size(); ++t) {
    const JsonField field = list.item(t);
    const terms::Description term = complete_term(field);
    field.placed([&] { add_listed(term, op); });
  }
}

}  // namespace proxcheck::io
