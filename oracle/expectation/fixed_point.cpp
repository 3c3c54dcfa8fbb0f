#include "oracle/expectation/fixed_point.hpp"

#include <algorithm>
#include <optional>

#include "src/schemes/step_numbers.hpp"

namespace proxcheck {
namespace {

/// Σ uⱼ·shiftⱼ + constant, as the uⱼ followed by the constant. A shift is a register less x*: one
/// for each vector, each table's mean, and each table's row less that mean.
using Shifted = RealVector;

class RestingStep {
 public:
  RestingStep(const Scheme& scheme, const std::vector<Real>& numbers, const SolvedPoint& solved)
      : vectors(std::ssize(scheme.vectors)),
        tables(std::ssize(scheme.tables)),
        scheme_(scheme),
        formulas_(scheme),
        numbers_(numbers),
        solved_(solved) {}

  const Index vectors;
  const Index tables;
  const Index shifts = vectors + 2 * tables;

  /// What is 0 at rest if i is drawn. What the updates ask comes first, and of that the rows'.
  std::vector<Shifted> equations(std::size_t i) {
    i_ = i;
    values_.clear();
    for (const Scheme::Source& source : scheme_.sources) values_.push_back(value_at_rest(source));
    std::vector<Shifted> all;
    for (const Scheme::Update& update : scheme_.branches) {
      for (Index t = 0; t < tables; ++t) all.emplace_back(sum(at(update.rows, t).point) - row(t));
      for (Index r = 0; r < vectors; ++r) all.emplace_back(sum(at(update.vectors, r)) - point(r));
    }
    for (const Scheme::Update& update : scheme_.branches) {
      for (const std::size_t s : scheme_.sources_of(update)) {
        if (scheme_.sources[s].is_call()) all.push_back(miss_of(scheme_.sources[s]));
      }
    }
    return all;
  }

 private:
  using Kind = Scheme::Source::Kind;

  [[nodiscard]] Shifted constant(const RealVector& value) const {
    Shifted shifted(shifts + value.size());
    shifted.tail(value.size()) = value;
    return shifted;
  }

  [[nodiscard]] Shifted point(Index shift) const {
    Shifted shifted = constant(solved_.x);
    shifted[shift] = 1;
    return shifted;
  }

  [[nodiscard]] Shifted row(Index t) const {
    Shifted shifted = point(vectors + t);
    shifted[vectors + tables + t] = 1;
    return shifted;
  }

  [[nodiscard]] Shifted element(const Callee& of) const {
    return constant(solved_.element(of.part, of.fixed.value_or(i_)));
  }

  [[nodiscard]] Real number(const Formula& formula) const {
    return formula.is_number() ? formula.number() : formulas_.prepared(formula)(numbers_, i_);
  }

  [[nodiscard]] Shifted sum(const Combination& value) const {
    Shifted total(shifts + solved_.x.size());
    for (const auto& [source, coefficient] : value.terms)
      total += values_[source] * number(coefficient);
    return total;
  }

  [[nodiscard]] Shifted value_at_rest(const Scheme::Source& source) const {
    const auto position = static_cast<Index>(source.position);
    switch (source.kind) {
      case Kind::vector:
        return point(position);
      case Kind::row:
        return row(position);
      case Kind::row_mean:
        return point(vectors + position);
      case Kind::stored:
      case Kind::element:
        return element(source.of);
      case Kind::stored_mean:
      case Kind::mean_element:
        return constant(solved_.mean_element(source.of.part));
      case Kind::resolvent:
        return constant(solved_.x);
      default:
        return sum(source.argument);
    }
  }

  [[nodiscard]] Shifted miss_of(const Scheme::Source& call) const {
    Shifted miss = sum(call.argument) - constant(solved_.x);
    if (call.kind == Kind::resolvent) miss -= element(call.of) * number(call.step);
    return miss;
  }

  const Scheme& scheme_;
  StepNumbers<Real> formulas_;
  const std::vector<Real>& numbers_;
  const SolvedPoint& solved_;
  std::size_t i_ = 0;
  std::vector<Shifted> values_;
};

bool is_certainly_nonzero(const Real& x) { return x.sign().value_or(0) != 0; }

/// The shifts from `first` on, with 0 for those that stay open. An equation that contradicts
/// earlier ones is left out, and `contradicted` is set.
std::vector<RealVector> solve_for_shifts(std::vector<Shifted> equations, Index first, Index count,
                                         Index d, bool& contradicted) {
  std::vector<std::pair<Index, Shifted>> pivots;
  for (Shifted& equation : equations) {
    for (const auto& [column, pivot] : pivots) equation -= pivot * Real(equation[column]);
    Index column = first;
    while (column < first + count && !is_certainly_nonzero(equation[column])) ++column;
    if (column == first + count) {
      contradicted |= std::any_of(equation.end() - d, equation.end(), is_certainly_nonzero);
      continue;
    }
    equation /= Real(equation[column]);
    for (auto& [other, pivot] : pivots) pivot -= equation * Real(pivot[column]);
    pivots.emplace_back(column, std::move(equation));
  }
  std::vector<RealVector> shifts(static_cast<std::size_t>(count), RealVector(d));
  for (const auto& [column, pivot] : pivots) at(shifts, column - first) = -pivot.tail(d);
  return shifts;
}

}  // namespace

RealVector SolvedPoint::element(Part part, std::size_t i) const {
  if (part == Part::shared || elements.empty()) return mean_element(part);
  return elements[i] + mean_element(part);
}

RealVector SolvedPoint::mean_element(Part part) const {
  if (part == Part::whole || shared.size() == 0) return RealVector(x.size());
  return part == Part::shared ? shared : RealVector(-shared);
}

bool fixed_point_needs_elements(const Scheme& scheme) {
  return !scheme.tables.empty() || scheme.fixed_operators() > 0 || scheme.splits();
}

std::vector<RealVector> fixed_point(const Scheme& scheme, const std::vector<Real>& numbers,
                                    const std::vector<Rational>& probabilities,
                                    const SolvedPoint& solved) {
  const Index d = solved.x.size();
  RestingStep step(scheme, numbers, solved);
  std::vector<Shifted> mean;
  for (std::size_t i = 0; i < probabilities.size(); ++i) {
    const std::vector<Shifted> own = step.equations(i);
    mean.resize(own.size(), Shifted(step.shifts + d));
    for (std::size_t e = 0; e < own.size(); ++e) mean[e] += own[e] * Real(probabilities[i]);
  }
  bool contradicted = false;
  const std::vector<RealVector> means =
      solve_for_shifts(std::move(mean), 0, step.vectors + step.tables, d, contradicted);
  if (contradicted) return {};

  const std::size_t n = probabilities.size();
  std::vector<RealVector> shifts(1 + scheme.tables.size() * n, means.front());
  shifts.insert(shifts.end(), means.begin() + 1, means.begin() + step.vectors);
  for (std::size_t i = 0; i < n && step.tables > 0; ++i) {
    std::vector<Shifted> own = step.equations(i);
    for (Shifted& equation : own) {
      for (Index j = 0; j < std::ssize(means); ++j) equation.tail(d) += at(means, j) * equation[j];
    }
    const std::vector<RealVector> rows =
        solve_for_shifts(std::move(own), std::ssize(means), step.tables, d, contradicted);
    for (std::size_t t = 0; t < rows.size(); ++t)
      shifts[1 + t * n + i] = means[scheme.vectors.size() + t] + rows[t];
  }
  const auto is_shifted = [](const RealVector& shift) {
    return std::any_of(shift.begin(), shift.end(), is_certainly_nonzero);
  };
  if (std::ranges::none_of(shifts, is_shifted)) return {};
  for (RealVector& shift : shifts) shift += solved.x;
  return shifts;
}

}  // namespace proxcheck
