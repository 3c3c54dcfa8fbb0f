#include "oracle/certificates/mean_square_rate.hpp"

#include <cmath>

#include "oracle/arithmetic/spectrum.hpp"
#include "oracle/constants/size_limits.hpp"
#include "oracle/expectation/second_moment.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck {
namespace {

constexpr Index kLargestOrderInReal = 14;
constexpr Index kLargestOrderInDouble = 32;

Real as_proposal(double x) { return Real::from_double(x); }
Real as_proposal(const Real& x) { return x.without_radius(); }

/// Locates the rate with no proof. For t above it, and only then, the solution S of tS − Φ(S) = I
/// is positive definite. 1/trace S is nearly linear in t there, so secants close in fast.
template <class T>
class RateSearch {
 public:
  explicit RateSearch(const SecondMomentMap<T>& map) : map_(&map), phi_(map.as_matrix()) {}

  [[nodiscard]] std::optional<RealVector> solve_at(const Rational& t) const {
    Matrix<T> system = -phi_;
    Vector<T> identity = Vector<T>::Zero(phi_.rows());
    for (Index j = 0; j < phi_.rows(); ++j) system(j, j) += in_scalar(t);
    for (Index j = 0; j < map_->order(); ++j) identity[SecondMomentMap<T>::packed(j, j)] = T(1);
    const auto lu = Lu<T>::factor(std::move(system));
    if (!lu) return std::nullopt;
    RealVector s = converted<Real>(lu->solve(identity), [](const T& x) { return as_proposal(x); });
    const auto finite = [](const Real& x) { return x.is_finite(); };
    return std::all_of(s.begin(), s.end(), finite) ? std::optional(s) : std::nullopt;
  }

  /// Narrows the bracket to a relative width, or as far as the rounds allow.
  [[nodiscard]] Enclosure narrow(Enclosure bracket, int digits) const {
    constexpr int kMostRounds = 150;
    std::vector<Point> above;
    bool bisect = false;
    for (int round = 0; round < kMostRounds; ++round) {
      const Rational goal = bracket.upper * power(Rational(10), -digits);
      if (bracket.upper - bracket.lower <= goal) break;
      Rational t = round == 0 ? bracket.upper : bracket.midpoint();
      if (above.size() >= 2 && !bisect) t = secant(above, bracket, goal);
      t = round_to_digits(t, digits + 5, Rounding::up);
      const std::optional<Rational> height = height_above_rate(t);
      if (height) above.push_back({t, *height});
      if (height || round > 0) (height ? bracket.upper : bracket.lower) = t;
      bisect = !bisect && !height;
    }
    return bracket;
  }

 private:
  struct Point {
    Rational t;
    Rational height;
  };

  static T in_scalar(const Rational& t) {
    if constexpr (std::is_same_v<T, double>) {
      return round_to<double>(t);
    } else {
      return t;
    }
  }

  /// Aims a little above the secant's root, since only points above the rate inform the next one.
  static Rational secant(const std::vector<Point>& above, const Enclosure& bracket,
                         const Rational& goal) {
    const Point& near = above.back();
    const Point& far = above[above.size() - 2];
    if (far.height <= near.height) return bracket.midpoint();
    const Rational step = near.height * (far.t - near.t) / (far.height - near.height);
    if (step < goal / 2) return bracket.upper - goal * 3 / 4;
    const Rational t = near.t - step * fraction(4095, 4096);
    return t > bracket.lower ? t : bracket.lower + (bracket.upper - bracket.lower) / 16;
  }

  [[nodiscard]] std::optional<Rational> height_above_rate(const Rational& t) const {
    const std::optional<RealVector> s = solve_at(t);
    if (!s) return std::nullopt;
    RealMatrix full(map_->order(), map_->order());
    Real trace;
    for (Index j = 0; j < full.cols(); ++j) {
      for (Index i = 0; i < full.rows(); ++i) full(i, j) = -(*s)[SecondMomentMap<T>::packed(i, j)];
      trace -= full(j, j);
    }
    if (is_definite(dense_pencil(full), 0) != Verdict::holds) return std::nullopt;
    return (Real(1) / trace).midpoint();
  }

  const SecondMomentMap<T>* map_;
  Matrix<T> phi_;
};

/// Holds if the rate is proven below t, and violated if it is proven at least t. If tS − Φ(S) ≻ 0,
/// then S ≻ 0 proves the first, and an S that is not semidefinite proves the second.
Verdict rate_is_below(const SecondMomentMap<Real>& map, const Rational& t, const RealVector& s) {
  const RealVector excess = map.apply(s) - s * Real(t);
  if (is_definite(dense_pencil(map.unpack(excess)), 0) != Verdict::holds) return Verdict::undecided;
  const Pencil<Real> negated_s = dense_pencil(map.unpack(-s));
  if (is_definite(negated_s, 0) == Verdict::holds) return Verdict::holds;
  return is_semidefinite(negated_s, 0) == Verdict::violated ? Verdict::violated
                                                            : Verdict::undecided;
}

/// Proves ends near the search's, stepping further out where S is too ill-conditioned to serve.
template <class T>
void prove_ends(const SecondMomentMap<Real>& map, const RateSearch<T>& search, int digits,
                Enclosure& proven) {
  const Enclosure guess =
      search.narrow({proven.lower, proven.upper * fraction(1025, 1024)}, digits);
  for (const bool upper : {true, false}) {
    for (int places = digits; places > 0; places -= std::max(2, digits / 4)) {
      const Rational margin = guess.upper * power(Rational(10), -places);
      const Rational t = upper ? guess.upper + margin : guess.lower - margin;
      if (t <= proven.lower || t >= proven.upper) break;
      const std::optional<RealVector> s = search.solve_at(t);
      if (!s || rate_is_below(map, t, *s) != verdict_of(upper)) continue;
      (upper ? proven.upper : proven.lower) = t;
      break;
    }
  }
}

}  // namespace

Enclosure mean_square_rate(const Setup& setup, const Enclosure& sharp, int digits) {
  constexpr int kDigitsInDouble = 9;
  constexpr double kMostProducts = 2e8;
  const Index order = error_dimension(setup);
  if (order == 1) return sharp;
  Enclosure proven{0, sharp.upper};
  if (order > kLargestOrderInDouble || sharp.upper == 0) return proven;
  if (is_large(*setup.sum) && setup.draw_count() * std::pow(order, 4) > kMostProducts)
    return proven;
  const bool in_real = order <= kLargestOrderInReal && digits > kDigitsInDouble;
  const ArithmeticScope scope({in_real ? 10L * digits + 128 : 128, kLadder.front().exact_bits});
  try {
    const std::vector<Transition<Real>> transitions = linear_transitions(setup);
    const SecondMomentMap<Real> map(transitions);
    std::vector<Transition<double>> rough;
    rough.reserve(transitions.size());
    for (const auto& [probability, matrix] : transitions) {
      rough.push_back({probability.approximate(), converted<double>(matrix, approximate)});
    }
    const SecondMomentMap<double> rough_map(rough);
    prove_ends(map, RateSearch<double>(rough_map), std::min(digits, kDigitsInDouble), proven);
    if (in_real) prove_ends(map, RateSearch<Real>(map), digits, proven);
  } catch (const WorkLimit&) {
    // The ends that were proven so far stand.
  }
  return proven;
}

}  // namespace proxcheck
