#include "src/schemes/recorder.hpp"

#include <algorithm>
#include <utility>

#include "src/message_text.hpp"

namespace proxcheck {
namespace {

void require_free_name(const std::string& name) {
  if (!is_identifier(name)) throw InputError(excerpt(name) + " cannot be a name");
  if (name == symbol::kStep || name == symbol::kOperators || name == symbol::kProbability)
    throw InputError("the parameter '" + name + "' already has a value");
}

void require_one_number(const Formula& formula, const char* what) {
  if (formula.is_per_index())
    throw InputError(std::string(what) + " cannot depend on the drawn index");
}

/// What a run gives values to needs no declaration.
void declare_parameters(Scheme& scheme) {
  std::set<std::string> given{symbol::kStep, symbol::kOperators, list_key(symbol::kProbability)};
  for (const Scheme::Sequence& sequence : scheme.sequences) {
    if (!given.insert(sequence.name).second || scheme.parameters.contains(sequence.name))
      throw InputError("the name '" + sequence.name + "' is used twice");
  }
  for (const Formula& formula : scheme.formulas()) {
    for (const std::string& key : formula.names()) {
      if (key == symbol::kGamma || key == symbol::kCoin ||
          (key == symbol::kBatch && scheme.batch.mentions(key) && scheme.shape().draws_batch())) {
        scheme.parameters.insert(key);
      }
      if (!given.contains(key) && !scheme.parameters.contains(key))
        throw InputError("unknown parameter " + excerpt(key));
    }
  }
}

/// What the passes over the coins must all have seen.
std::vector<std::size_t> outline_of(const Scheme& scheme) {
  const auto stores =
      std::ranges::count_if(scheme.tables, [](const auto& t) { return t.stores.has_value(); });
  return {scheme.coins.size(), scheme.vectors.size(), scheme.tables.size(),
          static_cast<std::size_t>(stores)};
}

}  // namespace

SymbolicStep::SymbolicStep(Scheme& scheme, std::size_t coins) : scheme_(&scheme), coins_(coins) {
  for (std::size_t r = 0; r < scheme.vectors.size(); ++r) {
    vectors_.push_back(source({Kind::vector, r}));
  }
  for (std::size_t t = 0; t < scheme.tables.size(); ++t) rows_.push_back(source({Kind::row, t}));
}

Formula SymbolicStep::parameter(const std::string& name, const std::optional<Rational>& value) {
  require_free_name(name);
  scheme_->parameters.insert(name);
  if (value && scheme_->values.emplace(name, std::vector{*value}).first->second.front() != *value)
    throw InputError("the parameter '" + name + "' already has a value");
  return Formula::named(name);
}

Formula SymbolicStep::list_parameter(const std::string& name, const std::vector<Rational>& values) {
  require_free_name(name);
  if (name == symbol::kGamma || name == symbol::kCoin)
    throw InputError(name + " is one number; give the list another name");
  scheme_->parameters.insert(list_key(name));
  if (!values.empty()) scheme_->values[list_key(name)] = values;
  return Formula::entry(name);
}

void SymbolicStep::draw_by(const std::string& name) {
  if (scheme_->sampling != Sampling::index) throw InputError("only one index can have weights");
  list_parameter(name);
  scheme_->weights = name;
}

void SymbolicStep::set_batch_size(const Formula& size) {
  constexpr int kLargestBatch = 1'000'000;
  const bool is_count = size.is_number() && denominator(size.number()) == 1 && size.number() >= 1 &&
                        size.number() <= kLargestBatch;
  if (!is_count && (size.kind() != Formula::Kind::name || size == gamma || size == k))
    throw InputError("the size of a batch must be a parameter or a positive whole number");
  scheme_->batch = size;
}

Formula SymbolicStep::sequence(const std::string& name, const Formula& start, const Formula& next) {
  require_free_name(name);
  require_one_number(start, "a sequence");
  require_one_number(next, "a sequence");
  if (start.mentions(name)) throw InputError("the start of " + name + " reads " + name);
  std::vector<Scheme::Sequence>& known = scheme_->sequences;
  if (std::ranges::count(known, name, &Scheme::Sequence::name) == 0)
    known.push_back({name, start, next});
  return Formula::named(name);
}

Combination& SymbolicStep::vector(const std::string& name) {
  std::vector<std::string>& names = scheme_->vectors;
  const auto position = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
  if (position == names.size()) {
    names.push_back(name);
    vectors_.push_back(source({Kind::vector, position}));
  }
  return vectors_[position];
}

std::size_t SymbolicStep::table_position(const std::string& name) {
  std::vector<Scheme::Table>& tables = scheme_->tables;
  const auto position = static_cast<std::size_t>(
      std::ranges::find(tables, name, &Scheme::Table::name) - tables.begin());
  if (position == tables.size()) {
    tables.push_back({name});
    rows_.push_back(source({Kind::row, position}));
  }
  return position;
}

std::size_t SymbolicStep::storing(const std::string& table, Part part) {
  const std::size_t position = table_position(table);
  std::optional<Part>& stores = scheme_->tables[position].stores;
  if (stores.value_or(part) != part || part == Part::shared)
    throw InputError("the table " + table + " can store elements of either A or F, and no others");
  stores = part;
  return position;
}

Combination& SymbolicStep::row(const std::string& table) { return rows_[table_position(table)]; }

Combination SymbolicStep::row_mean(const std::string& table) {
  return source({Kind::row_mean, table_position(table)});
}

Combination SymbolicStep::stored(const std::string& table, Part part) {
  const std::size_t position = storing(table, part);
  const Combination point = rows_[position];
  const Callee of{part};
  const Scheme::Source* origin = sole_source(point);
  if (origin != nullptr && origin->is_inexact()) origin = sole_source(origin->argument);
  if (origin != nullptr && origin->kind == Kind::resolvent && origin->of == of)
    return (origin->argument - point) / origin->step;
  if (origin != nullptr && origin->kind == Kind::row &&
      scheme_->tables[origin->position].stores == part) {
    return source({.kind = Kind::stored, .position = origin->position, .of = of});
  }
  return element(point, of);
}

Combination SymbolicStep::stored_mean(const std::string& table, Part part) {
  return source({.kind = Kind::stored_mean, .position = storing(table, part), .of = {part}});
}

Combination SymbolicStep::element(const Combination& point, const Callee& of) {
  return source({.kind = Kind::element, .argument = point, .of = of});
}

Combination SymbolicStep::mean(const Combination& point, Part part) {
  return source({.kind = Kind::mean_element, .argument = point, .of = {part}});
}

Combination SymbolicStep::resolvent(const Formula& step, const Combination& point,
                                    const Callee& of) {
  if (step.is_number() && step.number() <= 0)
    throw InputError("the step of a resolvent must be positive");
  return source({.kind = Kind::resolvent, .argument = point, .step = step, .of = of});
}

Combination SymbolicStep::inexact(const Combination& resolvent, const Formula& error,
                                  bool relative) {
  const Scheme::Source* origin = sole_source(resolvent);
  if (origin == nullptr || origin->kind != Kind::resolvent)
    throw InputError("only a resolvent can have an error");
  if (error.is_number() && error.number() < 0) throw InputError("an error cannot be negative");
  if (error.is_zero()) return resolvent;
  return source({relative ? Kind::relatively_inexact : Kind::inexact, 0, resolvent, error});
}

Combination SymbolicStep::average(const Combination& value) {
  const bool varies = is_per_index(value) && scheme_->sampling == Sampling::batch;
  return varies ? source({.kind = Kind::average, .argument = value}) : value;
}

bool SymbolicStep::coin(const Formula& probability, std::size_t number) {
  std::vector<Formula>& coins = scheme_->coins;
  if (number > coins.size() || number >= Scheme::kMostCoins) {
    throw InputError("a step has at most " + std::to_string(Scheme::kMostCoins) +
                     " coins, numbered from 0 without a gap");
  }
  require_one_number(probability, "a coin");
  if (probability.is_number() && (probability.number() < 0 || probability.number() > 1))
    throw InputError("the probability of a coin must be from 0 to 1");
  if (number == coins.size()) coins.push_back(probability);
  if (coins[number] != probability) throw InputError("one coin has two probabilities");
  return (coins_ >> number) % 2 == 1;
}

Combination SymbolicStep::source(Scheme::Source wanted) {
  const bool reads_row = wanted.kind == Kind::row || wanted.kind == Kind::stored;
  const bool calls_drawn =
      wanted.is_call() && wanted.kind != Kind::mean_element && wanted.of.is_drawn();
  wanted.per_index = (is_per_index(wanted.argument) && wanted.kind != Kind::average) || reads_row ||
                     calls_drawn || wanted.step.is_per_index();
  if (wanted.per_index && scheme_->sampling == Sampling::none)
    throw InputError("the step draws no index, but reads a row or an operator that is not fixed");
  std::vector<Scheme::Source>& sources = scheme_->sources;
  const auto found = std::ranges::find_if(sources, [&](const Scheme::Source& known) {
    return known.kind == wanted.kind && known.position == wanted.position &&
           known.of == wanted.of && known.step == wanted.step &&
           known.argument.terms == wanted.argument.terms;
  });
  const auto position = static_cast<std::size_t>(found - sources.begin());
  if (found == sources.end()) sources.push_back(std::move(wanted));
  return Combination::of(position);
}

const Scheme::Source* SymbolicStep::sole_source(const Combination& value) const {
  static_cast<void>(is_per_index(value));
  const bool is_sole = value.terms.size() == 1 && value.terms.begin()->second == 1;
  return is_sole ? &scheme_->sources[value.terms.begin()->first] : nullptr;
}

bool SymbolicStep::is_per_index(const Combination& value) const {
  if (!value.terms.empty() && value.terms.rbegin()->first >= scheme_->sources.size())
    throw InputError("a vector was not computed in this step");
  return std::ranges::any_of(value.terms, [this](const auto& term) {
    return scheme_->sources[term.first].per_index || term.second.is_per_index();
  });
}

Scheme::Update SymbolicStep::finish() {
  for (std::size_t r = 0; r < vectors_.size(); ++r) {
    if (!is_per_index(vectors_[r]) || scheme_->sampling == Sampling::index) continue;
    throw InputError(scheme_->vectors[r] +
                     " gets a different value for each index of the batch; take their average");
  }
  Scheme::Update update{{vectors_.begin(), vectors_.end()}};
  for (std::size_t t = 0; t < rows_.size(); ++t) {
    const Scheme::Table table = scheme_->tables[t];
    static_cast<void>(is_per_index(rows_[t]));
    update.rows.push_back(
        {rows_[t], table.stores ? stored(table.name, *table.stores) : Combination()});
  }
  return update;
}

Scheme record(std::string name, Sampling sampling, const std::function<void(SymbolicStep&)>& step) {
  Scheme scheme{std::move(name), sampling};
  try {
    // Any branch may be the first to mention a coin or a register, which the others then have too.
    while (scheme.branches.size() < std::size_t{1} << scheme.coins.size()) {
      const std::vector<std::size_t> outline = outline_of(scheme);
      SymbolicStep recorder(scheme, scheme.branches.size());
      step(recorder);
      scheme.branches.push_back(recorder.finish());
      if (outline != outline_of(scheme)) scheme.branches.clear();
    }
    declare_parameters(scheme);
  } catch (const InputError& error) {
    throw InputError(scheme.name + ": " + error.what());
  }
  return scheme;
}

}  // namespace proxcheck
