#include "src/multiprecision/instance.hpp"

#include "src/multiprecision/rounding.hpp"
#include "src/schemes/scheme.hpp"

namespace proxcheck {
namespace {

void require_rows(const std::string& key, const std::vector<ExactVector>& rows, std::size_t wanted,
                  const MethodShape& shape) {
  if (rows.empty() || rows.size() == wanted) return;
  throw InputError("run." + key + " has " + std::to_string(rows.size()) + " rows, but " +
                   std::string(shape.name) + " needs " + std::to_string(wanted));
}

}  // namespace

Instance instance_of(Problem problem, RunSettings run) {
  return {std::make_shared<const Problem>(std::move(problem)), std::move(run)};
}

Rational coin_probability(const Instance& instance) {
  return instance.run.p.value_or(Rational(1) / instance.problem->size());
}

std::size_t batch_size(const Instance& instance, const MethodShape& shape) {
  if (!shape.draws_batch()) return 1;
  const std::size_t n = instance.problem->size();
  std::size_t size = instance.run.batch.value_or(std::min<std::size_t>(2, n));
  if (const auto& own = instance.run.scheme; own && own->batch.mentions(symbol::kOperators)) {
    size = n;
  } else if (own && own->batch.is_number()) {
    size = numerator(own->batch.number()).convert_to<std::size_t>();
  }
  if (size >= 1 && size <= n) return size;
  throw InputError(
      "a batch of " + std::to_string(size) +
      " distinct indices cannot be drawn; it must be from 1 to n = " + std::to_string(n));
}

Start<ExactVector> stated_start(const Instance& instance, const MethodShape& shape) {
  const RunSettings& run = instance.run;
  Start<ExactVector> start{run.x0.value_or(ExactVector::Zero(instance.problem->dimension()))};
  if (!shape.keeps_points()) return start;
  require_rows("w0", run.w0, shape.points(instance.problem->size()), shape);
  start.w0 = run.w0;
  if (shape.has_table()) {
    require_rows("a0", run.a0, instance.problem->size(), shape);
    start.a0 = run.a0;
  }
  return start;
}

Sampler seeded_sampler(const Problem& problem, const MethodShape& shape, const Rational& p,
                       std::uint64_t seed) {
  const double coin = shape.flips_coin() ? round_to<double>(p) : 0;
  if (problem.is_uniform()) return {problem.size(), coin, seed};
  std::vector<double> probabilities;
  for (const Rational& q : problem.probabilities) probabilities.push_back(round_to<double>(q));
  return {probabilities, coin, seed};
}

Draw<> next_draw(Sampler& sampler, const MethodShape& shape, std::size_t batch) {
  return shape.draws_batch() ? sampler.next_distinct(batch) : sampler.next_batch(shape.batch);
}

}  // namespace proxcheck
