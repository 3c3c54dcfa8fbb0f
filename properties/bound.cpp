#include "properties/bound.hpp"

namespace proxcheck {
namespace {

/// A monotone operator whose linear part is symmetric is a gradient, since each of its terms is.
Known<Rational> certified_smoothness(const Analysis& analysis) {
  const std::vector<Operator<Rational>>& operators = analysis.problem().operators;
  for (std::size_t i = 0; i < operators.size(); ++i) {
    if (operators[i].matrix == operators[i].matrix.transpose()) continue;
    return {.why_not = "the matrix of operator " + std::to_string(i) +
                       " is not symmetric, so it is no gradient of a convex function"};
  }
  const Known<Enclosure>& known = analysis.lipschitz();
  if (!known.value) return {.why_not = known.why_not, .verdict = known.verdict};
  return {analysis.safe_bound(*known.value, Rounding::up)};
}

}  // namespace

std::string_view name_of(Spread spread) {
  if (spread == Spread::noise) return "sigma2";
  if (spread == Spread::smoothness) return "lipschitz";
  return spread == Spread::expected_similarity ? "delta2" : "delta_tilde2";
}

Known<Rational> certified_spread(Spread spread, const Analysis& analysis) {
  if (spread == Spread::smoothness) return certified_smoothness(analysis);
  if (spread == Spread::noise) {
    const Known<Enclosure>& known = analysis.sigma2();
    if (!known.value) return {.why_not = known.why_not, .verdict = known.verdict};
    return {analysis.safe_bound(*known.value, Rounding::up)};
  }
  const Known<Similarity>& known =
      spread == Spread::expected_similarity ? analysis.delta2() : analysis.delta_tilde2();
  if (!known.value) return {.why_not = known.why_not, .verdict = known.verdict};
  return {analysis.safe_bound({known.value->lower, known.value->upper}, Rounding::up)};
}

std::optional<Rational> Bound::step_to_take(const Parameters& parameters) const {
  const std::optional<Rational> best = best_step(parameters);
  return best ? best : rounded_step(parameters);
}

Lyapunov Bound::measure(const Parameters& parameters) const {
  if (!lyapunov) return {{}, weight(parameters)};
  QuadraticForm form = lyapunov(parameters);
  form.require_valid_for(method.shape);
  return {
      {}, 0, std::move(form), method.shape.rows(numerator(parameters.n).convert_to<std::size_t>())};
}

Setup setup_for(const Bound& guarantee, const Analysis& analysis, const Parameters& parameters) {
  return {.sum = analysis.enclosed(),
          .method = &guarantee.method,
          .gamma = parameters.gamma,
          .p = parameters.p,
          .batch = numerator(parameters.b).convert_to<std::size_t>()};
}

Real unrolled_bound(const Rational& factor, const Rational& noise, const Real& start,
                    std::uint64_t k) {
  const Real decay = raised(factor, k);
  const Real steps = factor == 1 ? Real(k) : (Real(1) - decay) / Rational(1 - factor);
  return decay * start + steps * noise;
}

Real settled_bound(const Bound& guarantee, const Parameters& parameters, const Real& start,
                   std::uint64_t k) {
  return raised(guarantee.factor(parameters), k) * start + guarantee.neighbourhood(parameters);
}

Integer iterations_needed(const Rational& factor, const Rational& accuracy) {
  if (factor <= accuracy) return accuracy >= 1 ? 0 : 1;
  const ArithmeticScope scope({.precision = 128 + 2 * static_cast<long>(bit_size(factor))});
  return to_integer((log(Real(accuracy)) / log(Real(factor))).upper(), Rounding::up);
}

RealVector deviation_from_mean(const FiniteSum<Real>& sum, const RealVector& point, std::size_t i) {
  RealVector deviation;
  least_norm_element(sum.operators[i], point, deviation);
  RealVector element;
  for (std::size_t j = 0; j < sum.size(); ++j) {
    least_norm_element(sum.operators[j], point, element);
    deviation -= element * sum.probabilities[j];
  }
  return deviation;
}

RealVector plain_mean(const std::vector<RealVector>& rows) {
  RealVector sum(rows.front().size());
  for (const RealVector& row : rows) sum += row;
  return sum / Real(rows.size());
}

const Bound& Subject::about(std::string_view method) const {
  std::string names;
  for (const Bound& guarantee : guarantees) {
    if (guarantee.method.shape.name == method) return guarantee;
    names += (names.empty() ? "" : ", ") + std::string(guarantee.method.shape.name);
  }
  throw InputError("unknown method '" + std::string(method) + "'; choose one of " + names);
}

const Bound& Subject::about(std::string_view method, std::string_view claim) const {
  const Bound* owner = nullptr;
  for (const Bound& guarantee : guarantees) {
    if (guarantee.method.shape.name != method || !claim.starts_with(guarantee.id + '.')) continue;
    if (owner == nullptr || guarantee.id.size() > owner->id.size()) owner = &guarantee;
  }
  return owner != nullptr ? *owner : about(method);
}

}  // namespace proxcheck
