#include "oracle/expectation/process.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "oracle/constants/enclosed_resolvent.hpp"
#include "src/schemes/step_numbers.hpp"

namespace proxcheck {
namespace {

/// Numbered as `batch_member` reads them.
std::vector<WeightedDraw> independent_draws(const FiniteSum<Real>& sum, std::size_t size) {
  const std::size_t n = sum.size();
  std::size_t count = 1;
  for (std::size_t j = 0; j < size; ++j) count *= n;
  std::vector<WeightedDraw> draws;
  for (std::size_t sample = 0; sample < count; ++sample) {
    WeightedDraw& made = draws.emplace_back(WeightedDraw{{sample}, sum.probabilities[sample % n]});
    for (std::size_t j = 1; j < size; ++j) {
      made.probability *= sum.probabilities[batch_member(made.draw, j, n)];
    }
  }
  return draws;
}

std::vector<WeightedDraw> distinct_draws(std::size_t n, std::size_t size) {
  if (size < 1 || size > n) throw InputError("a batch must have from 1 to n indices");
  std::vector<WeightedDraw> draws;
  std::vector<bool> chosen(n);
  std::fill_n(chosen.begin(), size, true);
  do {
    Draw<>& draw = draws.emplace_back().draw;
    for (std::size_t i = 0; i < n; ++i) {
      if (chosen[i]) draw.batch.push_back(i);
    }
    draw.sample = draw.batch.front();
  } while (std::prev_permutation(chosen.begin(), chosen.end()));
  for (WeightedDraw& each : draws) each.probability = Rational(1) / draws.size();
  return draws;
}

std::vector<WeightedDraw> index_draws(const Setup& setup) {
  constexpr double kMostIndices = 4e6;
  const MethodShape& shape = setup.method->shape;
  if ((shape.batch > 1 || shape.draws_batch()) &&
      setup.draw_count() * static_cast<double>(setup.batch) > kMostIndices) {
    throw WorkLimit("there are too many batches to sum over");
  }
  if (!shape.draws_index()) return {{{}, 1}};
  if (shape.draws_batch()) return distinct_draws(setup.sum->size(), setup.batch);
  std::vector<WeightedDraw> draws = independent_draws(*setup.sum, shape.batch);
  if (const Scheme* scheme = setup.method->scheme();
      scheme != nullptr && !scheme->weights.empty()) {
    for (auto& [draw, probability] : draws)
      probability = scheme->values.at(list_key(scheme->weights)).at(draw.sample);
  }
  return draws;
}

/// `numbers` are a state's, or empty at k = 0.
std::vector<Real> coin_chances(const Setup& setup, std::vector<Real> numbers) {
  const Scheme* scheme = setup.method->scheme();
  if (scheme == nullptr) return std::vector<Real>(setup.method->shape.coins(), setup.p);
  std::vector<Real> chances;
  for (const Formula& coin : scheme->coins) {
    if (coin.kind() == Formula::Kind::name && coin.name() == symbol::kCoin) {
      chances.emplace_back(setup.p);
      continue;
    }
    const StepNumbers<Real> sequences(*scheme);
    if (numbers.empty()) numbers = sequences.first(setup.gamma, setup.sum->size(), setup.batch);
    numbers[StepNumbers<Real>::kBatch] = setup.batch;
    const Real& chance = chances.emplace_back(sequences.prepared(coin)(numbers));
    if (both(at_most(0, chance), at_most(chance, 1)) != Verdict::violated) continue;
    throw DomainError(scheme->places.placed(
        scheme->name, coin.text(), "the probability " + coin.text() + " is not from 0 to 1"));
  }
  return chances;
}

std::vector<WeightedDraw> with_coins(std::vector<WeightedDraw> indices, const Setup& setup,
                                     const std::vector<Real>& numbers) {
  std::vector<Real> sides{1};
  for (const Real& heads : coin_chances(setup, numbers)) {
    const std::size_t count = sides.size();
    const Real tails = heads.is_exact() ? Real(Rational(1 - heads.midpoint())) : Real(1) - heads;
    for (std::size_t s = 0; s < count; ++s) {
      sides.push_back(count == 1 ? heads : sides[s] * heads);
      sides[s] = count == 1 ? tails : sides[s] * tails;
    }
  }
  std::vector<WeightedDraw> draws;
  for (auto& [draw, probability] : indices) {
    for (std::size_t coins = 0; coins < sides.size(); ++coins) {
      draw.set_coins(coins);
      if (!sides[coins].is_zero()) draws.push_back({draw, probability * sides[coins]});
    }
  }
  return draws;
}

std::vector<WeightedDraw> all_draws(const Setup& setup, const std::vector<Real>& numbers = {}) {
  return with_coins(index_draws(setup), setup, numbers);
}

bool has_varying_coins(const Scheme* scheme) {
  return scheme != nullptr && std::ranges::any_of(scheme->coins, [scheme](const Formula& coin) {
           return coin.mentions(symbol::kStep) || !scheme->sequences.empty();
         });
}

bool certainly_differ(const RealState& a, const RealState& b) {
  const auto may_agree = [](const RealVector& u, const RealVector& v) {
    return equal(u, v) != Verdict::violated;
  };
  return !may_agree(a.x, b.x) || !std::ranges::equal(a.w, b.w, may_agree);
}

}  // namespace

std::vector<WeightedDraw> coin_draws(const Setup& setup) {
  return with_coins({{{}, 1}}, setup, {});
}

double count_batches(std::size_t operators, std::size_t size) {
  double count = 1;
  for (std::size_t j = 0; j < std::min(size, operators - size); ++j) {
    count = count * static_cast<double>(operators - j) / static_cast<double>(j + 1);
  }
  return count;
}

double Setup::draw_count() const {
  const MethodShape& shape = method->shape;
  const double samples =
      shape.draws_batch() ? count_batches(sum->size(), batch) : std::pow(sum->size(), shape.batch);
  return (shape.draws_index() ? samples : 1) * std::pow(2, shape.coins());
}

Process::Process(Setup setup)
    : setup_(std::move(setup)),
      recorded_(setup_.method->scheme() != nullptr),
      coins_vary_(has_varying_coins(setup_.method->scheme())),
      family_(setup_.own_family ? setup_.own_family() : enclosed_family(setup_.sum, setup_.gamma)),
      draws_(all_draws(setup_)) {
  if (!setup_.own_family) return;
  if (family_->size() != setup_.sum->size())
    throw InputError("the family and the sum differ in size");
  family_->set_gamma(setup_.gamma);
}

RealState Process::start(Start<RealVector> from) {
  if (from.w0.empty()) from.w0.assign(shape().points(setup_.sum->size()), from.x0);
  const Real gamma = family_->gamma();
  RealState state = setup_.method->enclosed.start(*family_, from);
  if (!recorded_) require_gamma(gamma);
  return state;
}

RealState Process::start(const Start<ExactVector>& from) {
  return start(converted<Real>(from, std::identity{}));
}

void Process::step(RealState& state, const Draw<>& draw) {
  if (recorded_) return setup_.method->enclosed.step(*family_, state, draw);
  if (steps_to_repeat_ == 0) return guarded_step(state, draw);
  // No check can rule out a static variable. This one catches the usual case, a counter.
  --steps_to_repeat_;
  RealState again = state;
  guarded_step(again, draw);
  guarded_step(state, draw);
  if (!certainly_differ(state, again)) return;
  throw Unestablished("the step gives two results for one state and one draw");
}

void Process::guarded_step(RealState& state, const Draw<>& draw) {
  const Real gamma = family_->gamma();
  setup_.method->enclosed.step(*family_, state, draw);
  require_gamma(gamma);
}

/// All branches of the tree share the family, so a change to it would leak from one to the next.
void Process::require_gamma(const Real& before) {
  if (equal(family_->gamma(), before) == Verdict::violated) {
    throw Unestablished("the method changes the family's step size and does not put it back");
  }
  if (!family_->gamma().is_exact()) family_->set_gamma(before);
}

std::vector<std::size_t> Process::reach_of(const Draw<>& draw) const {
  const std::size_t n = setup_.sum->size();
  const std::size_t spared = recorded_ ? shape().rows(n) : 0;
  std::vector<std::size_t> positions(shape().points(n) - spared);
  std::iota(positions.begin(), positions.end(), spared);
  for (std::size_t first = 0; first < spared; first += n) {
    for (const std::size_t i : drawn_indices(draw)) positions.push_back(first + i);
  }
  return positions;
}

const std::vector<WeightedDraw>& Process::draws_from(const RealState& state) {
  if (coins_vary_) draws_ = all_draws(setup_, state.numbers);
  return draws_;
}

void Process::for_each_successor(const RealState& state, const Visitor& visit) {
  RealState next = state;
  // A visit may sum over the next step, whose draws would then take the place of these.
  const std::vector<WeightedDraw> own =
      coins_vary_ ? draws_from(state) : std::vector<WeightedDraw>();
  for (const WeightedDraw& weighted : coins_vary_ ? own : draws_) {
    step(next, weighted.draw);
    visit(next, weighted);
    if (!recorded_ || !shape().has_table()) {
      next = state;
      continue;
    }
    // A table is not copied for each draw: what the draw can reach is put back instead.
    next.x = state.x;
    next.mean = state.mean;
    next.k = state.k;
    next.derived = state.derived;
    next.numbers = state.numbers;
    for (const std::size_t j : reach_of(weighted.draw)) {
      next.w[j] = state.w[j];
      if (j < state.table.size()) next.table[j] = state.table[j];
    }
  }
}

Real Process::expect_next(const RealState& state, const std::function<Real(const RealState&)>& f) {
  Real mean;
  for_each_successor(state, [&](const RealState& next, const WeightedDraw& draw) {
    mean.add_product(draw.probability, f(next));
  });
  return mean;
}

}  // namespace proxcheck
