#include "src/schemes/recorder.hpp"

#include <algorithm>
#include <utility>

namespace proxcheck {

SymbolicStep::SymbolicStep(Scheme& scheme, bool coin) : scheme_(&scheme), coin_(coin) {
  for (std::size_t r = 0; r < scheme.vectors.size(); ++r) {
    vectors_.push_back(source({Kind::vector, r}));
  }
  if (scheme.update.row) row();
}

Formula SymbolicStep::parameter(const std::string& name, const Rational& value) {
  const Formula named = Formula::named(name);
  if (named == gamma || named == k || named == n || named == b ||
      scheme_->parameters.emplace(name, value).first->second != value) {
    throw InputError("the parameter '" + name + "' already has a value");
  }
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

Combination& SymbolicStep::row() {
  if (!row_) row_ = source({.kind = Kind::row, .per_index = true});
  return *row_;
}

Combination SymbolicStep::stored() {
  const Combination point = row();
  for (std::size_t s = 0; s < scheme_->sources.size(); ++s) {
    const Scheme::Source& origin = scheme_->sources[s];
    if (!is_same(point, Combination::of(s))) continue;
    if (origin.kind == Kind::row) return source({.kind = Kind::stored, .per_index = true});
    if (origin.kind == Kind::resolvent) return (origin.argument - point) / origin.step;
  }
  return element(point);
}

Combination SymbolicStep::stored_mean() {
  row();
  return source({Kind::stored_mean});
}

Combination SymbolicStep::element(const Combination& point) {
  return source({.kind = Kind::element, .argument = point, .per_index = true});
}

Combination SymbolicStep::mean(const Combination& point) {
  return source({.kind = Kind::mean_element, .argument = point, .per_index = is_per_index(point)});
}

Combination SymbolicStep::resolvent(const Formula& step, const Combination& point) {
  return source({.kind = Kind::resolvent, .argument = point, .step = step, .per_index = true});
}

Combination SymbolicStep::average(const Combination& value) {
  return source({.kind = Kind::average, .argument = value});
}

bool SymbolicStep::coin() {
  flipped_ = true;
  return coin_;
}

Combination SymbolicStep::source(Scheme::Source wanted) {
  require_own(wanted.argument);
  std::vector<Scheme::Source>& sources = scheme_->sources;
  const auto found = std::ranges::find_if(sources, [&](const Scheme::Source& known) {
    return known.kind == wanted.kind && known.position == wanted.position &&
           known.step == wanted.step && is_same(known.argument, wanted.argument);
  });
  const auto position = static_cast<std::size_t>(found - sources.begin());
  if (found == sources.end()) sources.push_back(std::move(wanted));
  return Combination::of(position);
}

void SymbolicStep::require_own(const Combination& value) const {
  if (value.terms.empty() || value.terms.rbegin()->first < scheme_->sources.size()) return;
  throw InputError("a vector was not computed in this step");
}

bool SymbolicStep::is_per_index(const Combination& value) const {
  require_own(value);
  return std::ranges::any_of(
      value.terms, [this](const auto& term) { return scheme_->sources[term.first].per_index; });
}

Scheme::Update SymbolicStep::finish() {
  for (std::size_t r = 0; r < vectors_.size(); ++r) {
    if (!is_per_index(vectors_[r]) || scheme_->sampling != Sampling::batch) continue;
    throw InputError(scheme_->vectors[r] +
                     " gets a different value for each index of the batch; take their average");
  }
  Scheme::Update update{{vectors_.begin(), vectors_.end()}};
  if (row_) update.row = {*row_, stored()};
  return update;
}

Scheme record(std::string name, Sampling sampling, const std::function<void(SymbolicStep&)>& step) {
  Scheme scheme{std::move(name), sampling};
  bool flips = false;
  const auto update_if = [&](bool coin) {
    SymbolicStep recorder(scheme, coin);
    step(recorder);
    flips = flips || recorder.flipped_;
    return recorder.finish();
  };
  try {
    // Either side of the coin may be the first to mention a register, which the other then keeps.
    scheme.update = update_if(true);
    scheme.update = update_if(false);
    if (flips) scheme.on_coin = update_if(true);
  } catch (const InputError& error) {
    throw InputError(scheme.name + ": " + error.what());
  }
  return scheme;
}

}  // namespace proxcheck
