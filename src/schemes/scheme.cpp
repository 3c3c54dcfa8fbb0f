#include "src/schemes/scheme.hpp"

#include <algorithm>

namespace proxcheck {
namespace {

using SourceKind = Scheme::Source::Kind;

std::vector<const Combination*> values_of(const Scheme::Update& update) {
  std::vector<const Combination*> values;
  for (const Combination& value : update.vectors) values.push_back(&value);
  for (const auto& [point, element] : update.rows) values.insert(values.end(), {&point, &element});
  return values;
}

/// For each source of one scheme, the source of another that is the same vector.
class SourceMatch {
 public:
  SourceMatch(const Scheme& from, const Scheme& to) {
    for (const Scheme::Source& own : from.sources) {
      const Combination argument = translated(own.argument);
      const auto found = std::ranges::find_if(to.sources, [&](const Scheme::Source& other) {
        return other.kind == own.kind && other.position == own.position && other.of == own.of &&
               other.step == own.step && is_same(other.argument, argument);
      });
      const auto position = static_cast<std::size_t>(found - to.sources.begin());
      matches_.push_back(found == to.sources.end() ? position + matches_.size() : position);
    }
  }

  [[nodiscard]] Combination translated(const Combination& value) const {
    Combination other;
    for (const auto& [source, coefficient] : value.terms) other.add(matches_[source], coefficient);
    return other;
  }

 private:
  std::vector<std::size_t> matches_;
};

}  // namespace

std::string Places::placed(const std::string& owner, const std::string& subject,
                           const std::string& message) const {
  const auto found = of.find(subject);
  return (found == of.end() ? owner : found->second) + ": " + message;
}

MethodShape Scheme::shape() const {
  MethodShape shape{.name = name, .distinct = sampling == Sampling::batch};
  if (!coins.empty() && vectors.size() > 1) shape.memory = Memory::snapshot;
  if (!tables.empty()) shape.memory = Memory::table;
  shape.more_vectors = vectors.size() - 1 - shape.vectors();
  shape.more_tables = tables.size() - shape.tables();
  shape.coin = !coins.empty() && !shape.flips_coin();
  shape.more_coins = coins.size() - shape.coins();
  shape.no_index = sampling == Sampling::none;
  return shape;
}

std::vector<Formula> Scheme::formulas() const {
  std::vector<Formula> all = coins;
  const auto add = [&all](const Combination* value) {
    for (const auto& [source, coefficient] : value->terms) all.push_back(coefficient);
  };
  for (const Source& source : sources) {
    all.push_back(source.step);
    add(&source.argument);
  }
  for (const Update& update : branches) std::ranges::for_each(values_of(update), add);
  for (const Sequence& sequence : sequences) all.insert(all.end(), {sequence.start, sequence.next});
  if (sampling == Sampling::batch) all.push_back(batch);
  if (!weights.empty()) all.push_back(Formula::entry(weights));
  return all;
}

bool Scheme::mentions(const std::string& key) const {
  return std::ranges::any_of(formulas(), [&key](const Formula& f) { return f.mentions(key); });
}

bool Scheme::depends_on_k() const { return !sequences.empty() || mentions(symbol::kStep); }

bool Scheme::has(Source::Kind kind) const {
  return std::ranges::find(sources, kind, &Source::kind) != sources.end();
}

bool Scheme::is_inexact() const { return std::ranges::any_of(sources, &Source::is_inexact); }

bool Scheme::splits() const {
  return std::ranges::any_of(sources,
                             [](const Source& source) { return source.of.part != Part::whole; });
}

std::size_t Scheme::fixed_operators() const {
  std::size_t count = 0;
  for (const Source& source : sources) {
    if (source.of.fixed) count = std::max(count, *source.of.fixed + 1);
  }
  return count;
}

bool Scheme::corrects() const {
  return std::ranges::any_of(sources, [](const Source& source) {
    return source.kind == SourceKind::resolvent && !is_same(source.argument, iterate());
  });
}

bool Scheme::takes_elements_at_x() const {
  return std::ranges::any_of(sources, [](const Source& source) {
    return (source.kind == SourceKind::element || source.kind == SourceKind::mean_element) &&
           is_same(source.argument, iterate());
  });
}

bool Scheme::is_arrow() const {
  return tables.size() == 1 && tables.front().stores == Part::whole && vectors.size() == 1 &&
         coins.empty() && weights.empty() && !has(SourceKind::row_mean);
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

bool is_same_step(const Scheme& a, const Scheme& b) {
  MethodShape shape = a.shape();
  shape.name = b.name;
  if (shape != b.shape() || a.weights != b.weights || a.batch != b.batch || a.coins != b.coins ||
      a.sequences != b.sequences) {
    return false;
  }
  const SourceMatch match(a, b);
  return std::ranges::equal(a.branches, b.branches, [&](const auto& own, const auto& other) {
    return std::ranges::equal(values_of(own), values_of(other), [&](const auto* u, const auto* v) {
      return is_same(match.translated(*u), *v);
    });
  });
}

}  // namespace proxcheck
