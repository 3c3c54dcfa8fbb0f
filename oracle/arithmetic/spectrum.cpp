#include "oracle/arithmetic/spectrum.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "oracle/arithmetic/elimination.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck {
namespace {

// The search runs in double to come close, and then in Real to prove.
double lower_end(double x) {
  if (!std::isfinite(x)) throw Imprecise("an estimate overflowed");
  return x;
}
Real lower_end(const Real& x) { return x.lower(); }
double sharpened(double x) { return lower_end(x); }
Real sharpened(const Real& x) { return x.without_radius(); }
double size_of(double x) { return std::abs(x); }
Real size_of(const Real& x) { return abs(x); }

/// Narrows [lower, upper] around the largest eigenvalue. Inverse iteration from the upper end
/// raises the lower one fast, and a trial just above that brings the upper one down.
template <class T>
class EigenSearch {
 public:
  EigenSearch(const Pencil<T>& pencil, Vector<T> guess)
      : pencil_(&pencil),
        vector_(std::move(guess)),
        lower_(lower_end(pencil.rayleigh_quotient(vector_))) {}

  void find_upper_end(const T& relative_margin) {
    T margin = (is_zero(lower_) ? T(1) : size_of(lower_)) * relative_margin;
    T growth(2);
    for (int attempt = 0; !factored_; ++attempt) {
      if (attempt == kMostRounds) throw Imprecise("no upper bound for an eigenvalue was found");
      try_value(sharpened(lower_ + margin));
      margin = sharpened(margin * (growth *= 2));
    }
  }

  /// False if the precision ran out first.
  bool narrow(const T& tolerance) {
    bool overshot = false;
    for (int round = 0; round < kMostRounds; ++round) {
      const T goal = sharpened(larger(size_of(lower_), size_of(upper_)) * tolerance);
      if (!less(goal, upper_ - lower_)) return true;
      const T hopeful = larger(goal / 2, improve_lower_end(goal) * 4);
      if (!less(goal, upper_ - lower_)) return true;
      const T half = (upper_ - lower_) / 2;
      const Definiteness found =
          try_value(sharpened(lower_ + (overshot || less(half, hopeful) ? half : hopeful)));
      if (found == Definiteness::unknown || (straddles_zero() && round >= kRoundsAtZero)) break;
      overshot = !overshot && found == Definiteness::indefinite;
    }
    return false;
  }

  [[nodiscard]] const Vector<T>& vector() const { return vector_; }
  [[nodiscard]] const T& lower() const { return lower_; }
  [[nodiscard]] const T& upper() const { return upper_; }

 private:
  static constexpr int kMostRounds = 400;
  static constexpr int kRoundsAtZero = 8;  // no relative width is ever reached around 0
  static constexpr int kIterationsPerRound = 8;

  static bool less(const T& a, const T& b) { return ScalarTraits<T>::certainly_less(a, b); }
  static T larger(const T& a, const T& b) { return less(a, b) ? b : a; }
  [[nodiscard]] bool straddles_zero() const { return !less(T(0), lower_) && !less(upper_, T(0)); }

  Definiteness try_value(const T& t) {
    auto elimination = std::make_unique<Elimination<T>>(*pencil_, t);
    const Definiteness found = elimination->definiteness();
    if (found == Definiteness::positive) factored_ = std::move(elimination);
    if (found == Definiteness::positive || found == Definiteness::singular) upper_ = t;
    if (found == Definiteness::indefinite || found == Definiteness::singular) lower_ = t;
    return found;
  }

  /// Returns the last gain of the Rayleigh quotient, which hints at how far it still has to go.
  T improve_lower_end(const T& goal) {
    T previous = lower_end(pencil_->rayleigh_quotient(vector_));
    T gain(0);
    for (int iteration = 0; iteration < kIterationsPerRound; ++iteration) {
      vector_ = normalized(factored_->solve(pencil_->times_p(vector_)));
      const T quotient = lower_end(pencil_->rayleigh_quotient(vector_));
      gain = sharpened(quotient - std::exchange(previous, quotient));
      lower_ = larger(lower_, quotient);
      if (less(gain * 64, goal)) break;
    }
    return gain;
  }

  [[nodiscard]] Vector<T> normalized(Vector<T> v) const {
    T scale(0);
    for (T& entry : v) entry = sharpened(entry);
    for (Index i = 0; i < v.size() - 2 * pencil_->tied; ++i) scale = larger(scale, size_of(v[i]));
    for (T& entry : v) entry = sharpened(entry / scale);
    return v;
  }

  const Pencil<T>* pencil_;
  Vector<T> vector_;
  T lower_;
  T upper_ = T(0);
  std::unique_ptr<Elimination<T>> factored_;
};

Pencil<double> in_double(const Pencil<Real>& pencil) {
  Pencil<double> rough{.block_weight = pencil.block_weight.approximate(),
                       .core = converted<double>(pencil.core, approximate),
                       .core_weights = converted<double>(pencil.core_weights, approximate),
                       .tied = pencil.tied};
  for (const auto& [own, to_core] : pencil.blocks) {
    rough.blocks.push_back(
        {converted<double>(own, approximate), converted<double>(to_core, approximate)});
  }
  return rough;
}

RealVector estimate_eigenvector(const Pencil<Real>& pencil) {
  RandomStream random(1);
  Vector<double> guess(pencil.size());
  for (double& entry : guess) entry = 0.5 + random.unit();
  const Pencil<double> rough = in_double(pencil);
  try {
    EigenSearch<double> search(rough, guess);
    search.find_upper_end(1);
    search.narrow(1e-14);
    guess = search.vector();
  } catch (const Imprecise&) {
    // Out of double's range: the search in Real starts from the plain guess.
  }
  return converted<Real>(guess, Real::from_double);
}

/// The value itself, if it is the simplest fraction in the bracket and too simple for chance.
std::optional<Rational> short_fraction(const PencilBuilder& build, const Rational& lower,
                                       const Rational& upper) {
  Rational candidate = simplest_between(lower, upper);
  const Rational bottom(denominator(candidate));
  if (candidate != 0 && bottom * bottom * (upper - lower) * 1000 > 1) return std::nullopt;
  const Verdict singular = decide([&] {
    const Definiteness found = Elimination<Real>(build(), candidate).definiteness();
    if (found == Definiteness::unknown) return Verdict::undecided;
    return verdict_of(found == Definiteness::singular);
  });
  return singular == Verdict::holds ? std::optional(std::move(candidate)) : std::nullopt;
}

}  // namespace

Verdict is_semidefinite(const Pencil<Real>& pencil, const Real& t) {
  const Definiteness found = Elimination<Real>(pencil, t).definiteness();
  if (found == Definiteness::unknown) return Verdict::undecided;
  return verdict_of(found != Definiteness::indefinite);
}

Verdict is_semidefinite(const PencilBuilder& build, const Rational& t) {
  return decide([&] { return is_semidefinite(build(), t); });
}

Verdict is_definite(const Pencil<Real>& pencil, const Real& t) {
  const Definiteness found = Elimination<Real>(pencil, t).definiteness();
  if (found == Definiteness::unknown) return Verdict::undecided;
  return verdict_of(found == Definiteness::positive);
}

Eigenpair largest_eigenvalue(const PencilBuilder& build, int digits) {
  const long least_precision = (digits * 10L / 3 + 80 + 63) / 64 * 64;
  const Real tolerance = power(Rational(10), -digits);
  std::optional<Eigenpair> best;
  for (const long factor : {1, 3, 12}) {
    const ArithmeticScope scope({least_precision * factor, kLadder.front().exact_bits});
    try {
      const Pencil<Real> pencil = build();
      if (pencil.size() == 1) {
        const ArithmeticScope exact({.precision = least_precision});
        return {build().rayleigh_quotient(RealVector::Constant(1, 1)), ExactVector::Constant(1, 1)};
      }
      EigenSearch<Real> search(pencil, best ? to_real(best->vector) : estimate_eigenvector(pencil));
      search.find_upper_end(power(Rational(2), -44));
      const auto record = [&] {
        best = {Real::hull(search.lower(), search.upper()), midpoint(search.vector())};
      };
      record();
      const bool narrow = search.narrow(tolerance);
      record();
      if (auto exact = short_fraction(build, search.lower().lower(), search.upper().upper())) {
        return {*exact, best->vector};
      }
      if (narrow) break;
    } catch (const Imprecise&) {
      continue;
    } catch (const WorkLimit&) {
      if (!best) throw;
      break;
    }
  }
  if (!best) throw WorkLimit("an eigenvalue could not be enclosed within the work limit");
  return *best;
}

Pencil<Real> gram_pencil(const RealMatrix& a) {
  RealMatrix gram(a.cols(), a.cols());
  add_gram(a, 1, gram);
  return dense_pencil(std::move(gram));
}

}  // namespace proxcheck
