#include <algorithm>

#include "properties/application.hpp"
#include "properties/catalogue.hpp"
#include "properties/own/form.hpp"
#include "queries/worst_case/question.hpp"
#include "src/schemes/formula_in_scalar.hpp"
#include "src/schemes/registry.hpp"
#include "src/schemes/theorem.hpp"

namespace proxcheck::worst_case {
namespace {

/// A noise term is in proportion to σ*², so one value of that tries them all.
constexpr int kUnitOfNoise = 1;

[[noreturn]] void ask_for_constant(const std::string& theorem, std::string name) {
  std::ranges::replace(name, '_', '-');
  throw InputError(theorem + " needs --" + name);
}

Parameters parameters_of(const Bound& bound, const Values& values, const ProblemClass& members) {
  std::optional<Rational> spread = members.delta2 ? members.delta2 : members.delta_tilde2;
  if (bound.spread == Spread::noise) spread = members.sigma2.value_or(0);
  if (bound.spread == Spread::average_similarity) spread = members.delta_tilde2;
  if (bound.spread == Spread::smoothness) spread = members.each.lipschitz;
  if (!spread) ask_for_constant(bound.title, std::string(name_of(bound.spread)));
  need(members.each.mu > 0, "the theorem needs a positive mu");
  need(bound.spread != Spread::smoothness || members.each.convex, "the theorem needs --convex");
  const auto value = [&](const char* name) { return values.contains(name) ? values.at(name) : 1; };
  return {members.each.mu,           *spread,
          value(symbol::kGamma),     value(symbol::kCoin),
          value(symbol::kOperators), value(symbol::kBatch)};
}

/// The theorem's names, where each operator's own constants are those of its class.
NamedValues<Rational> named_values(const Values& values, const ProblemClass& members) {
  NamedValues<Rational> named;
  for (const auto& [name, value] : values) named[name] = {value};
  for (const auto& [name, value] : {std::pair{symbol::kSigma2, members.sigma2},
                                    {symbol::kDelta2, members.delta2},
                                    {symbol::kDeltaTilde2, members.delta_tilde2}}) {
    if (value) named[name] = {*value};
  }
  constexpr std::size_t kLongestList = 10'000;
  std::vector<Rational> mus;
  std::vector<Rational> lipschitz;
  const bool listed = members.n && *members.n <= kLongestList;
  for (std::size_t i = 0; i < (listed ? *members.n : 1); ++i) {
    mus.push_back(members.of_fixed(i).mu);
    if (members.of_fixed(i).lipschitz) lipschitz.push_back(*members.of_fixed(i).lipschitz);
  }
  named[symbol::kMu] = {*std::ranges::min_element(mus)};
  if (listed) named[list_key(symbol::kMu)] = mus;
  if (lipschitz.size() == mus.size())
    named[symbol::kLipschitz] = {*std::ranges::max_element(lipschitz)};
  // An entry stands at its operator's number, so the list ends at the first that has none.
  for (std::size_t i = 0; listed && i < mus.size() && members.of_fixed(i).lipschitz; ++i) {
    named[list_key(symbol::kLipschitz)].push_back(lipschitz[i]);
  }
  return named;
}

void require_names(const Theorem& theorem, const NamedValues<Rational>& named) {
  if (theorem.at_most || theorem.depends_on_k()) {
    throw Inexpressible(theorem.name + " changes with k, so it has no one factor");
  }
  for (const Formula& formula : theorem.formulas()) {
    for (const std::string& key : formula.names()) {
      if (named.contains(key) && !formula.is_per_index()) continue;
      if (name_in_key(key) != key || formula.is_per_index()) {
        throw Inexpressible(theorem.name + " reads " + name_in_key(key) +
                            " of each operator, which the class does not give");
      }
      if (is_problem_constant(key) || key == symbol::kOperators)
        ask_for_constant(theorem.name, key);
      throw InputError(theorem.name + " needs --set " + key + "=VALUE");
    }
  }
}

StatedBound own_bound(const Theorem& theorem, const Values& values,
                      const ProblemClass& members) try {
  const NamedValues<Rational> named = named_values(values, members);
  require_names(theorem, named);
  const ArithmeticScope scope({});
  const NamedValues<Real> enclosed = in_scalar<Real>(named);
  for (const Theorem::Condition& condition : theorem.given) {
    if (own::meets(condition, enclosed, 1) == Verdict::holds) continue;
    throw Unavailable("the theorem needs " + condition.text());
  }
  std::optional<QuadraticForm> lyapunov = own::quadratic_form(theorem, named);
  if (!lyapunov || lyapunov->squares.empty()) {
    throw Inexpressible(
        "V must be a form in the vectors and one table, with fractions as its coefficients");
  }
  return {*std::move(lyapunov), value_of(theorem.factor, named), value_of(theorem.plus, named)};
} catch (const FormulaError& error) {
  own::refuse(theorem, error);
}

void make_convex(ProblemClass& members) {
  members.each.convex = members.regulariser.convex = true;
  for (auto& [number, own] : members.fixed) own.convex = true;
}

}  // namespace

QuadraticForm form_of(const Lyapunov& lyapunov, const MethodShape& shape) {
  if (lyapunov.has_form()) return lyapunov.form;
  QuadraticForm form = squared(deviation::x());
  if (shape.keeps_points()) {
    form = form +
           lyapunov.weight * squared(shape.has_table() ? deviation::row() : deviation::vector());
  }
  return form;
}

ClassTheorem class_theorem(const Bound& bound) {
  return {bound.title,
          [&bound](ProblemClass& members) {
            if (bound.spread == Spread::smoothness) make_convex(members);
            if (bound.spread == Spread::noise && !members.sigma2) members.sigma2 = kUnitOfNoise;
          },
          [&bound](const Values& values, const ProblemClass& members) {
            const Parameters parameters = parameters_of(bound, values, members);
            return StatedBound{form_of(bound.measure(parameters), bound.method.shape),
                               bound.factor(parameters), bound.noise(parameters)};
          },
          [&bound](const Values& values, const ProblemClass& members) {
            return bound.step_to_take(parameters_of(bound, values, members));
          }};
}

std::optional<ClassTheorem> published_theorem(const Scheme& scheme) {
  const Scheme* shipped = known_as(scheme);
  if (shipped == nullptr) return std::nullopt;
  return class_theorem(shipped_catalogue().subject.about(shipped->name));
}

ClassTheorem class_theorem(const std::shared_ptr<const Theorem>& theorem) {
  return {theorem->name,
          [theorem](ProblemClass& members) {
            if (theorem->convex) make_convex(members);
            // Beside a resolvent's error, no one value stands for the others.
            if (members.sigma2 || !theorem->reads(symbol::kSigma2) || theorem->method.is_inexact())
              return;
            const bool restricted = std::ranges::any_of(theorem->given, [](const auto& condition) {
              return (condition.left - condition.right).mentions(symbol::kSigma2);
            });
            members.sigma2 = restricted ? 0 : kUnitOfNoise;
          },
          [theorem](const Values& values, const ProblemClass& members) {
            return own_bound(*theorem, values, members);
          }};
}

}  // namespace proxcheck::worst_case
