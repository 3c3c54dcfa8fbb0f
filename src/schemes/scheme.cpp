#include "src/schemes/scheme.hpp"

#include <algorithm>
#include <set>

namespace proxcheck {
namespace {

std::vector<const Combination*> values_of(const Scheme::Update& update) {
  std::vector<const Combination*> values;
  for (const Combination& value : update.vectors) values.push_back(&value);
  if (update.row) values.insert(values.end(), {&update.row->point, &update.row->element});
  return values;
}

bool mentions_k(const Combination* value) {
  return std::ranges::any_of(value->terms,
                             [](const auto& term) { return term.second.mentions(symbol::kStep); });
}

}  // namespace

MethodShape Scheme::shape() const {
  MethodShape shape{.name = name, .distinct = sampling == Sampling::batch};
  if (on_coin && vectors.size() > 1) shape.memory = Memory::snapshot;
  if (update.row) shape.memory = Memory::table;
  shape.more_vectors = vectors.size() - 1 - shape.vectors();
  shape.coin = on_coin && !shape.flips_coin();
  return shape;
}

bool Scheme::depends_on_k() const {
  const auto in_source = [](const Source& source) {
    return source.step.mentions(symbol::kStep) || mentions_k(&source.argument);
  };
  return std::ranges::any_of(sources, in_source) ||
         std::ranges::any_of(values_of(update), mentions_k) ||
         (on_coin && std::ranges::any_of(values_of(*on_coin), mentions_k));
}

bool Scheme::corrects() const {
  return std::ranges::any_of(sources, [](const Source& source) {
    return source.kind == Source::Kind::resolvent && !is_same(source.argument, iterate());
  });
}

bool Scheme::takes_elements_at_x() const {
  return std::ranges::any_of(sources, [](const Source& source) {
    return (source.kind == Source::Kind::element || source.kind == Source::Kind::mean_element) &&
           is_same(source.argument, iterate());
  });
}

std::vector<std::size_t> Scheme::sources_of(const Update& wanted) const {
  std::set<std::size_t> needed;
  for (std::vector<const Combination*> open = values_of(wanted); !open.empty();) {
    const Combination* value = open.back();
    open.pop_back();
    for (const auto& [source, coefficient] : value->terms) {
      if (needed.insert(source).second) open.push_back(&sources[source].argument);
    }
  }
  return {needed.begin(), needed.end()};
}

}  // namespace proxcheck
