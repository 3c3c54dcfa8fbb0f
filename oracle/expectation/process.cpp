#include "oracle/expectation/process.hpp"

#include <cmath>

#include "oracle/constants/enclosed_resolvent.hpp"

namespace proxcheck {
namespace {

std::size_t count_batches(const Setup& setup) {
  constexpr double kMostDraws = 4e6;
  const MethodShape& shape = setup.method->shape;
  if (shape.batch != 1 && shape.memory == Memory::table) {
    throw InputError(std::string(shape.name) + ": a method with a table draws one index at a time");
  }
  if (shape.batch > 1 && setup.draw_count() > kMostDraws) {
    throw WorkLimit("there are too many batches to sum over");
  }
  std::size_t count = 1;
  for (std::size_t j = 0; j < shape.batch; ++j) count *= setup.sum->size();
  return count;
}

}  // namespace

double Setup::draw_count() const {
  const MethodShape& shape = method->shape;
  return std::pow(sum->size(), shape.batch) * (shape.flips_coin() ? 2 : 1);
}

Process::Process(Setup setup)
    : setup_(std::move(setup)),
      family_(setup_.own_family ? setup_.own_family() : enclosed_family(setup_.sum, setup_.gamma)) {
  const std::size_t n = setup_.sum->size();
  if (setup_.own_family) {
    if (family_->size() != n) throw InputError("the family and the sum differ in size");
    family_->set_gamma(setup_.gamma);
  }
  const Rational heads = shape().flips_coin() ? setup_.p : 0;
  for (std::size_t sample = 0, count = count_batches(setup_); sample < count; ++sample) {
    Real probability = setup_.sum->probabilities[sample % n];
    for (std::size_t j = 1; j < shape().batch; ++j) {
      probability *= setup_.sum->probabilities[batch_member({sample}, j, n)];
    }
    if (heads != 1) draws_.push_back({{sample, false}, probability * Rational(1 - heads)});
    if (heads != 0) draws_.push_back({{sample, true}, probability * heads});
  }
}

RealState Process::start(Start<RealVector> from) {
  if (from.w0.empty()) from.w0.assign(shape().points(setup_.sum->size()), from.x0);
  return setup_.method->enclosed.start(*family_, from);
}

RealState Process::start(const Start<ExactVector>& from) {
  return start(converted<Real>(from, std::identity{}));
}

void Process::step(RealState& state, const Draw<>& draw) {
  setup_.method->enclosed.step(*family_, state, draw);
}

void Process::for_each_successor(const RealState& state, const Visitor& visit) {
  const bool has_table = shape().memory == Memory::table;
  // A table is not copied for each draw: the one slot that a draw touches is put back instead.
  RealState next = state;
  for (const WeightedDraw& weighted : draws_) {
    step(next, weighted.draw);
    visit(next, weighted);
    if (has_table) {
      const std::size_t i = weighted.draw.sample;
      next.x = state.x;
      next.mean = state.mean;
      next.table[i] = state.table[i];
      next.w[i] = state.w[i];
    } else {
      next = state;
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

Real Lyapunov::distance2(const RealState& state) const {
  return squared_distance(state.x, solution);
}

Real Lyapunov::operator()(const RealState& state) const {
  Real memory;
  for (const RealVector& w : state.w) memory += squared_distance(w, solution);
  return distance2(state) + memory * weight;
}

}  // namespace proxcheck
