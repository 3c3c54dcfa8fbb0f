#include "oracle/worst_case/feasibility.hpp"

#include <algorithm>

#include "oracle/worst_case/refinement.hpp"

namespace proxcheck::worst_case {
namespace {

using Finding = Refinement::Finding;
using Precision = Refinement::Precision;

Finding search_at(Refinement& refinement, const Rational& s) {
  refinement.aim_at(s);
  Finding finding = refinement.advance();
  while (finding == Finding::tight && !refinement.is_exhausted()) finding = refinement.advance();
  return finding;
}

/// With as few digits as exact arithmetic accepts.
std::optional<Feasible> confirmed(const MatrixInequality& face, const Assignment& point,
                                  const Rational& s) {
  constexpr int kMostDigits = 300;
  if (!face.is_met(point, s)) return std::nullopt;
  for (int digits = 2; digits < kMostDigits; digits += 1 + digits / 2) {
    Assignment rounded = point;
    for (auto& [unknown, value] : rounded)
      value = round_to_digits(value, digits, Rounding::nearest);
    if (face.is_met(rounded, s)) return Feasible{face, std::move(rounded), s};
  }
  return Feasible{face, point, s};
}

bool same_vectors(const std::vector<Linear>& a, const std::vector<Linear>& b) {
  return std::ranges::equal(a, b, {}, &Linear::terms, &Linear::terms);
}

std::optional<Feasible> on_some_face(MatrixInequality inequality, const Rational& s);

/// Null vectors that two rounds in a row agree on are tried, each set once.
std::optional<Feasible> with_long_numbers(const MatrixInequality& inequality, const Rational& s) {
  const auto refinement = Refinement::of(inequality, Precision::long_numbers);
  refinement->aim_at(s);
  std::vector<Linear> last;
  std::vector<Linear> tried;
  while (!refinement->is_exhausted()) {
    const Finding finding = refinement->advance();
    if (finding == Finding::strict) return confirmed(inequality, refinement->point(), s);
    if (finding == Finding::none) break;
    const std::vector<Linear> before = std::exchange(last, refinement->null_vectors());
    if (last.empty() || !same_vectors(last, before) || same_vectors(last, tried)) continue;
    tried = last;
    MatrixInequality face = inequality;
    if (!face.restrict_to(last)) continue;
    if (auto found = on_some_face(std::move(face), s)) return found;
  }
  return std::nullopt;
}

std::optional<Feasible> on_some_face(MatrixInequality inequality, const Rational& s) {
  if (!inequality.drop_empty_directions(s)) return std::nullopt;
  const auto refinement = Refinement::of(inequality, Precision::fast);
  const Finding finding = search_at(*refinement, s);
  if (finding == Finding::none) return std::nullopt;
  if (auto found = confirmed(inequality, refinement->point(), s)) return found;
  return with_long_numbers(inequality, s);
}

/// The least parameter is between these two, as far as the solver can tell.
struct Bracket {
  Rational lower;
  Rational upper;

  [[nodiscard]] Rational scale() const { return upper <= 1 ? std::min(upper, 1 - upper) : upper; }

  /// Orders of magnitude come first, of the parameter or of its distance from 1.
  [[nodiscard]] Rational inside() const {
    constexpr int kStride = 8;
    const Rational width = upper - lower;
    Rational aim = lower + width / 2;
    if (upper <= 1 && lower > 0 && (1 - upper) * kStride < width) aim = upper - width / kStride;
    if (upper != 1 && lower * kStride < width) aim = lower + width / kStride;
    const Rational unit = power(10, decimal_exponent(width / (4 * kStride)));
    return Rational(to_integer(aim / unit, Rounding::nearest)) * unit;
  }
};

/// Lowers `best` to the bracket's upper end, unless exact arithmetic rejects the point there.
Bracket bisect(Feasible& best, const Rational& floor, const Rational& tolerance,
               Precision precision) {
  const Rational finest = power(10, precision == Precision::fast ? -15 : -60);
  const auto refinement = Refinement::of(best.face, precision);
  Bracket bracket{floor, best.parameter};
  std::vector<std::pair<Rational, Assignment>> proposals;
  search_at(*refinement, bracket.upper);
  while (bracket.upper - bracket.lower > std::max(bracket.scale() * tolerance, finest)) {
    const Rational s = bracket.inside();
    const bool met = search_at(*refinement, s) == Finding::strict;
    if (met) proposals.emplace_back(s, refinement->point());
    (met ? bracket.upper : bracket.lower) = s;
  }
  for (; !proposals.empty(); proposals.pop_back()) {
    auto found = confirmed(best.face, proposals.back().second, proposals.back().first);
    if (!found) continue;
    best = std::move(*found);
    break;
  }
  return bracket;
}

/// A fraction that is much simpler than so narrow a range would hold by chance is likely the least.
std::vector<Rational> likely_least(const Bracket& bracket, std::vector<Rational> guesses) {
  constexpr int kSurprise = 200;
  const Rational width = bracket.upper - bracket.lower;
  const Rational lowest = std::max(bracket.lower - width, Rational(0));
  const Rational simplest = simplest_between(lowest, bracket.upper);
  if (denominator(simplest) * denominator(simplest) * width * kSurprise < 1)
    guesses.push_back(simplest);
  std::erase_if(guesses, [&](const Rational& s) { return s < lowest || s >= bracket.upper; });
  std::ranges::sort(guesses);
  guesses.erase(std::unique(guesses.begin(), guesses.end()), guesses.end());
  return guesses;
}

}  // namespace

std::optional<Feasible> feasible_at(const MatrixInequality& inequality, const Rational& parameter) {
  return on_some_face(inequality.fixed_at(parameter), parameter);
}

std::optional<Feasible> least_feasible(const MatrixInequality& inequality,
                                       const ParameterSearch& search) {
  std::optional<Feasible> best;
  Rational floor;
  for (const Rational& ceiling : search.ceilings) {
    best = on_some_face(inequality, ceiling);
    if (best) break;
    floor = ceiling;
  }
  if (!best) return std::nullopt;
  Bracket bracket = bisect(*best, floor, search.tolerance, Precision::fast);
  if (!search.seeks_equality) return best;
  // Double cannot resolve so small a distance from 0 or 1, nor multipliers that grow without end.
  const auto is_huge = [](const auto& unknown) { return abs(unknown.second) > power(10, 12); };
  if (bracket.scale() * search.tolerance < power(10, -14) || bracket.upper != best->parameter ||
      std::ranges::any_of(best->free, is_huge)) {
    bracket = bisect(*best, floor, search.tolerance, Precision::long_numbers);
  }
  bracket.upper = best->parameter;
  for (const Rational& guess : likely_least(bracket, search.guesses)) {
    if (auto found = feasible_at(inequality, guess)) return found;
  }
  return best;
}

}  // namespace proxcheck::worst_case
