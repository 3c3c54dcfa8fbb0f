#include "src/schemes/draws.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "src/schemes/binding.hpp"

namespace proxcheck {
namespace {

Sampler index_sampler(const std::vector<Rational>& probabilities, std::uint64_t seed) {
  if (std::ranges::count(probabilities, probabilities.front()) == std::ssize(probabilities))
    return {probabilities.size(), 0, seed};
  std::vector<double> rounded(probabilities.size());
  std::ranges::transform(probabilities, rounded.begin(), round_to<double>);
  return {rounded, 0, seed};
}

}  // namespace

const std::vector<Rational>& index_probabilities(const Scheme& scheme, const Problem& problem) {
  return scheme.weights.empty() ? problem.probabilities
                                : scheme.values.at(list_key(scheme.weights));
}

CoinChances::CoinChances(const Scheme& scheme, const Instance& instance)
    : scheme_(std::make_shared<const Scheme>(scheme)), sequences_(scheme) {
  for (const Formula& coin : scheme.coins) formulas_.push_back(sequences_.prepared(coin));
  if (formulas_.empty()) return;
  numbers_ = sequences_.first(round_to<double>(instance.run.gamma.value_or(1)),
                              instance.problem->size(), batch_size(instance, scheme.shape()));
}

const std::vector<double>& CoinChances::next() try {
  if (!chances_.empty()) sequences_.advance(numbers_);
  chances_.clear();
  for (const FormulaInScalar<double>& formula : formulas_) {
    const double chance = chances_.emplace_back(formula(numbers_));
    if (chance >= 0 && chance <= 1) continue;
    const std::string text = scheme_->coins[chances_.size() - 1].text();
    throw FormulaError(fmt::format("a coin has the probability {} = {}", text, chance), text);
  }
  return chances_;
} catch (const FormulaError& error) {
  throw InputError(scheme_->places.placed(scheme_->name, error.subject(), error.what()));
}

SeededDraws::SeededDraws(const Instance& instance, std::uint64_t seed)
    : SeededDraws(*scheme_of(instance), instance, seed) {}

SeededDraws::SeededDraws(const Scheme& scheme, const Instance& instance, std::uint64_t seed)
    : sampling_(scheme.sampling),
      batch_(batch_size(instance, scheme.shape())),
      sampler_(index_sampler(index_probabilities(scheme, *instance.problem), seed)),
      coins_(scheme, instance) {}

Draw<> SeededDraws::next() {
  Draw<> draw;
  if (sampling_ == Sampling::index) draw = sampler_.next();
  if (sampling_ == Sampling::batch) draw = sampler_.next_distinct(batch_);
  std::size_t fallen = 0;
  const std::vector<double>& chances = coins_.next();
  for (std::size_t c = 0; c < chances.size(); ++c) {
    if (sampler_.flip(chances[c])) fallen |= std::size_t{1} << c;
  }
  draw.set_coins(fallen);
  return draw;
}

}  // namespace proxcheck
