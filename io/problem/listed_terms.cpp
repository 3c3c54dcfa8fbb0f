#include "io/problem/listed_terms.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/text/strings.hpp"
#include "src/message_text.hpp"

namespace proxcheck::io {
namespace {

void read_key(const JsonField& field, const terms::Key& key, Index /*dimension*/, Rational& value) {
  value = field.number();
  if (value < 0 && key.may_be_zero) field.fail("must not be negative");
  if (value <= 0 && !key.may_be_zero) field.fail("must be positive");
}

/// Equal entries are kept as one, so that equal terms are seen to be equal.
void read_key(const JsonField& field, const terms::Key& key, Index dimension,
              Vector<Rational>& values) {
  values.resize(1);
  if (!field.is_list()) return read_key(field, key, dimension, values[0]);
  if (static_cast<Index>(field.size()) != dimension) {
    field.fail(
        fmt::format("has {}, but the dimension is {}", counted(field.size(), "number"), dimension));
  }
  values.resize(dimension);
  for (std::size_t j = 0; j < field.size(); ++j) {
    read_key(field.item(j), key, dimension, values[static_cast<Index>(j)]);
  }
  if (std::count(values.begin(), values.end(), values[0]) == dimension)
    values.conservativeResize(1);
}

template <class Term>
void read_keys(const JsonField& field, Index dimension, Term& term) {
  std::vector<std::string_view> names{"kind"};
  Term::for_each_key([&names](const terms::Key& key) { names.push_back(key.name); });
  // A positive multiple of a set's indicator is that indicator.
  if (Term::kCan.constraint) names.emplace_back("weight");
  field.allow_keys(names);
  if (const auto weight = field.find("weight"); weight && Term::kCan.constraint) {
    Rational unused;
    read_key(*weight, {"weight"}, dimension, unused);
  }
  const auto read = [&](const terms::Key& key, auto& value) {
    if (!key.optional || field.find(key.name)) read_key(field.at(key.name), key, dimension, value);
  };
  Term::for_each_key(read, term);
}

terms::Listed<Rational> term_of_kind(const JsonField& kind) {
  std::vector<std::string_view> known;
  for (terms::Listed<Rational>& term : terms::one_of_each_kind<Rational>()) {
    if (is_one_of(kind.string(), {terms::kind_of(term)})) return std::move(term);
    known.push_back(terms::kind_of(term));
  }
  kind.fail(fmt::format("unknown kind {}; the kinds are {}", excerpt(kind.string()),
                        fmt::join(known, ", ")));
}

}  // namespace

std::vector<terms::Listed<Rational>> read_listed_terms(const JsonField& list, Index dimension) {
  std::vector<terms::Listed<Rational>> listed;
  for (std::size_t t = 0; t < list.size(); ++t) {
    const JsonField field = list.item(t);
    std::visit([&](auto& term) { read_keys(field, dimension, term); },
               listed.emplace_back(term_of_kind(field.at("kind"))));
  }
  return listed;
}

}  // namespace proxcheck::io
