#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "src/methods/method.hpp"
#include "src/methods/sampler.hpp"
#include "src/multiprecision/rational.hpp"
#include "src/operators/finite_sum.hpp"

namespace proxcheck {

/// A problem is held once, exactly, and converted to other scalars with correct rounding.
using Problem = FiniteSum<Rational>;
using ExactVector = Vector<Rational>;
using ExactMatrix = Matrix<Rational>;

struct Scheme;

/// What the user said about a run. Whatever is empty was not stated.
struct RunSettings {
  std::optional<std::string> method{};
  std::optional<Rational> gamma{};
  bool best_gamma = false;  ///< γ was stated as `best`
  std::optional<Rational> p{};
  std::optional<ExactVector> x0{};
  std::vector<ExactVector> w0{};
  std::vector<ExactVector> a0{};
  std::optional<std::uint64_t> seed{};
  std::optional<std::size_t> batch{};
  std::shared_ptr<const Scheme> scheme{};  ///< a method of the user's own, which `method` names
  std::map<std::string, std::vector<Rational>> parameters{};  ///< any others, by name
  std::optional<std::uint64_t> k{};  ///< the step at which a theorem is tried
};

struct StatedConstants {
  std::optional<Rational> mu{};
  std::optional<Rational> delta2{};
  std::optional<Rational> delta_tilde2{};
};

/// The contents of a problem file. Witnesses and generated cases are instances too.
struct Instance {
  std::shared_ptr<const Problem> problem;
  RunSettings run{};
  StatedConstants constants{};
};

Instance instance_of(Problem problem, RunSettings run = {});

/// The stated p, or 1/n.
Rational coin_probability(const Instance& instance);

/// How many distinct indices the method draws: as stated, or else 2 if there are so many. It is 1
/// for a method that draws no batch. A batch larger than n is an InputError.
std::size_t batch_size(const Instance& instance, const MethodShape& shape);

/// The stated start, or x0 = 0, with w0 and a0 as stated. A method without memory ignores those
/// two; for any other, the wrong number of rows is an InputError.
Start<ExactVector> stated_start(const Instance& instance, const MethodShape& shape);

/// The draws that a seed gives on this problem. Without a coin, p is ignored.
Sampler seeded_sampler(const Problem& problem, const MethodShape& shape, const Rational& p,
                       std::uint64_t seed);

/// The next draw, of the kind that the method takes.
Draw<> next_draw(Sampler& sampler, const MethodShape& shape, std::size_t batch);

template <class To, class From, class Convert>
Start<Vector<To>> converted(const Start<Vector<From>>& from, const Convert& convert) {
  Start<Vector<To>> to{converted<To>(from.x0, convert)};
  for (const auto& row : from.w0) to.w0.push_back(converted<To>(row, convert));
  for (const auto& row : from.a0) to.a0.push_back(converted<To>(row, convert));
  return to;
}

}  // namespace proxcheck
