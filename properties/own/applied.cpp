#include "properties/own/applied.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "properties/own/form.hpp"
#include "src/schemes/binding.hpp"
#include "src/schemes/draws.hpp"

namespace proxcheck::own {
namespace {

/// A parameter of the method that has the name of a constant is that constant.
Instance with_constants(Instance instance, const NamedValues<Rational>& constants) {
  state_constants(constants, instance);
  for (const auto& [key, values] : constants) {
    if (key.ends_with(']') && instance.run.scheme->parameters.contains(key))
      instance.run.parameters[name_in_key(key)] = values;
  }
  return instance;
}

}  // namespace

NamedValues<Rational> values_of(const Theorem& theorem, const Instance& instance,
                                const NamedValues<Rational>& constants) {
  const Scheme& method = theorem.method;
  NamedValues<Rational> values = constants;
  values.merge(stated_values(instance, method.parameters, method.values));
  values.merge(stated_values(instance, theorem.parameters, theorem.values));
  if (instance.run.gamma) values[symbol::kGamma] = {*instance.run.gamma};
  if (instance.run.p) values[symbol::kCoin] = {*instance.run.p};
  if (method.sampling == Sampling::batch && method.parameters.contains(method.batch.name()))
    values[method.batch.name()] = {batch_size(instance, method.shape())};
  values[symbol::kStep] = {instance.run.k.value_or(0)};
  return values;
}

Applied::Applied(const Theorem& theorem, const Analysis& analysis, Instance instance,
                 const NamedValues<Rational>& constants)
    : theorem_(&theorem),
      instance_(with_constants(std::move(instance), constants)),
      scheme_(scheme_of(instance_)),
      method_(Method::of(*scheme_)),
      interpreter_(*scheme_),
      setup_{.sum = analysis.enclosed(),
             .method = &method_,
             .gamma = *instance_.run.gamma,
             .p = coin_probability(instance_),
             .batch = batch_size(instance_, method_.shape)},
      start_(valid_start(method_.shape, analysis, instance_)),
      solved_(solved_point(theorem, analysis)),
      values_(values_of(theorem, instance_, constants)),
      reals_(in_scalar<Real>(values_)),
      counts_steps_(scheme_->depends_on_k()),
      splits_(scheme_->splits()) {
  for (const std::string& key : theorem.parameters) {
    const std::size_t wanted = key.ends_with(']') ? analysis.problem().size() : 1;
    if (!theorem.reads(key) || (values_.contains(key) && values_[key].size() == wanted)) continue;
    throw InputError(fmt::format("{}: the parameter {} needs {} value{}; give --set", theorem.name,
                                 name_in_key(key), wanted, wanted == 1 ? "" : "s"));
  }
  need(start_.a0.empty() || scheme_->starts_from_a0(), "a0 does not fit what the method stores");
  const ArithmeticScope scope({});
  const std::uint64_t k = instance_.run.k.value_or(0);
  require_conditions(k);
  rest_ = rest_at(k);
  rest_moves_ = counts_steps_ && !(rest_.empty() && rest_at(k + 1).empty());
  deviations_move_ = rest_moves_;
  for (const Theorem::Square& square : theorem.lyapunov) {
    for (const auto& [atom, coefficient] : square.of.terms)
      deviations_move_ = deviations_move_ || coefficient.mentions(symbol::kStep);
  }
}

const NamedValues<Real>& Applied::values_at(std::uint64_t k) const {
  reals_[symbol::kStep].front() = k;
  return reals_;
}

void Applied::require_conditions(std::uint64_t k) const {
  if (theorem_->given.empty()) return;
  const ArithmeticScope scope({});
  for (const Theorem::Condition& condition : theorem_->given) {
    const Verdict met = meets(condition, values_at(k), setup_.sum->size());
    if (met == Verdict::holds) continue;
    throw Unavailable(fmt::format("the condition {} {}", condition.text(),
                                  met == Verdict::violated ? "fails" : "is not known to hold"));
  }
}

Real Applied::number(const Formula& formula, std::uint64_t k, const Real& first) const {
  reals_[symbol::kFirstValue] = {first};
  return value_of(formula, values_at(k));
}

std::vector<RealVector> Applied::rest_at(std::uint64_t k) const {
  const StepNumbers<Real> sequences(*scheme_);
  std::vector<Real> numbers = sequences.first(setup_.gamma, setup_.sum->size(), setup_.batch);
  if (scheme_->sequences.empty()) numbers[StepNumbers<Real>::kStep] = k;
  for (std::uint64_t j = 0; j < k && !scheme_->sequences.empty(); ++j) sequences.advance(numbers);
  return fixed_point(*scheme_, numbers, index_probabilities(*scheme_, *instance_.problem), solved_);
}

Measure Applied::measure(std::uint64_t k) const {
  const NamedValues<Real>& values = values_at(k);
  const std::size_t n = setup_.sum->size();
  Measure measure{{}, rest_moves_ ? rest_at(k) : rest_};
  bool may_be_negative = false;
  for (const Theorem::Square& square : theorem_->lyapunov) {
    const FormulaInScalar<Real> weight(square.weight, values);
    const std::size_t first = measure.squares.size();
    for (std::size_t i = 0; i < (square.summed ? n : 1); ++i) {
      measure.squares.push_back({weight({}, i), i, {}});
      may_be_negative |= measure.squares.back().weight.is_nonnegative() != Verdict::holds;
    }
    for (const auto& [atom, formula] : square.of.terms) {
      const FormulaInScalar<Real> coefficient(formula, values);
      for (Measure::Square& own : std::span(measure.squares).subspan(first))
        own.terms.emplace_back(atom, coefficient({}, own.i));
    }
  }
  if (may_be_negative) require_nonnegative(*theorem_, values, n);
  return measure;
}

RealVector Applied::deviation(const Measure& measure, const Theorem::Atom& atom, std::size_t i,
                              Process& process, const RealState& state) const {
  const std::size_t n = setup_.sum->size();
  if (atom.mean) {
    RealVector mean(solved_.x.size());
    for (std::size_t j = 0; j < n; ++j) {
      mean += deviation(measure, {atom.of_table, atom.position, atom.element}, j, process, state) *
              setup_.sum->probabilities[j];
    }
    return mean;
  }
  if (atom.of_table && atom.element) {
    return state.table[atom.position * n + i] -
           solved_.element(*scheme_->tables[atom.position].stores, i);
  }
  const std::size_t place = atom.of_table        ? 1 + atom.position * n + i
                            : atom.position == 0 ? 0
                                                 : method_.shape.rows(n) + atom.position;
  const RealVector& point = place == 0 ? state.x : state.w[place - 1];
  if (!atom.element) return point - (measure.rest.empty() ? solved_.x : measure.rest[place]);
  const Part part = splits_ ? Part::rest : Part::whole;
  RealVector element;
  process.family().part(part).element(i, point, element);
  return element - solved_.element(part, i);
}

RealVector Applied::deviation(const Measure& measure, const Measure::Square& square,
                              Process& process, const RealState& state) const {
  RealVector sum(solved_.x.size());
  for (const auto& [atom, coefficient] : square.terms)
    sum += deviation(measure, atom, square.i, process, state) * coefficient;
  return sum;
}

Real Applied::value(const Measure& measure, Process& process, const RealState& state) const {
  Real sum;
  for (const Measure::Square& square : measure.squares)
    sum.add_product(square.weight, squared_norm(deviation(measure, square, process, state)));
  return sum;
}

void Applied::skip_to(RealState& state, std::uint64_t k) const {
  if (counts_steps_) interpreter_.skip_to(state, k);
}

std::optional<Lyapunov> Applied::lyapunov() const {
  if (theorem_->depends_on_k() || !rest_.empty() || (splits_ && theorem_->reads_elements()))
    return std::nullopt;
  std::optional<QuadraticForm> form = quadratic_form(*theorem_, values_);
  if (!form || form->squares.empty()) return std::nullopt;
  if (const auto weight = plain_weight(*form, method_.shape)) return Lyapunov{solved_.x, *weight};
  return Lyapunov{solved_.x, 0, *std::move(form), method_.shape.rows(setup_.sum->size()),
                  solved_.elements};
}

}  // namespace proxcheck::own
