#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "oracle/constants/analysis.hpp"
#include "oracle/expectation/process.hpp"

namespace proxcheck {

/// The constant by which a theorem measures how the operators differ.
enum class Spread {
  noise,                ///< σ*²
  expected_similarity,  ///< δ², Assumption 2
  average_similarity,   ///< δ̃², Assumption 3
  smoothness,           ///< L, where every operator is the gradient of a convex function
};

/// Its name in flags, files and results.
std::string_view name_of(Spread spread);

/// The certified upper bound on that constant.
Known<Rational> certified_spread(Spread spread, const Analysis& analysis);

struct Parameters {
  Rational mu;
  Rational spread2;  ///< the constant that the bound's Spread names
  Rational gamma;
  Rational p;
  Rational n;
  Rational b = 1;  ///< the size of a batch

  [[nodiscard]] const Rational& lipschitz() const { return spread2; }
};

/// A bound on one method, as data: E V⁺ ≤ factor·V + noise. V is `lyapunov`, or without that
/// ‖x − x*‖² + weight·Σ‖w − x*‖². A method may have any number of bounds, each with its own id.
struct Bound {
  using Formula = std::function<Rational(const Parameters&)>;
  /// Empty where there is no finite value.
  using PartialFormula = std::function<std::optional<Rational>(const Parameters&)>;

  static Rational zero(const Parameters& /*unused*/) { return 0; }
  static std::optional<Rational> none(const Parameters& /*unused*/) { return std::nullopt; }

  std::string id;     ///< the prefix of its claims, such as "thm2"
  std::string title;  ///< such as "Theorem 2"
  Method method;
  Spread spread = Spread::noise;
  std::function<Known<Rational>(Spread, const Analysis&)> spread_bound = certified_spread;

  Formula factor{};
  Formula weight = zero;
  Formula noise = zero;
  Formula neighbourhood = zero;  ///< where the bound settles as k grows

  PartialFormula best_step = none;
  Formula best_rate = zero;          ///< the factor at the best step, in closed form
  Formula complexity = zero;         ///< iterations at the best step for each factor of e
  PartialFormula step_limit = none;  ///< the factor is below 1 exactly for γ below this
  Formula calls_per_step = zero;     ///< expected operator calls

  /// The correction h as the paper defines it, from x, w and the table alone. This is the second
  /// route that the solver's steps are compared with. Empty if the step is not J_i(x + γh).
  std::function<RealVector(const FiniteSum<Real>&, const RealState&, std::size_t i)> correction{};

  /// The Coq theorems that prove it, where there are any.
  struct Proofs {
    std::string bound{};
    std::string best_step{};
    std::string range{};
  } proofs{};

  std::function<QuadraticForm(const Parameters&)> lyapunov{};
  /// Close to the best step, for a bound whose best step is no fraction.
  PartialFormula rounded_step = none;

  /// The best step, or else the rounded one.
  [[nodiscard]] std::optional<Rational> step_to_take(const Parameters& parameters) const;

  /// V, which does not yet know where the solution is.
  [[nodiscard]] Lyapunov measure(const Parameters& parameters) const;
};

/// Its name in release 0.1.
using Guarantee = Bound;

/// The method with these parameters, on the problem.
Setup setup_for(const Bound& guarantee, const Analysis& analysis, const Parameters& parameters);

/// top/bottom, or empty unless bottom > 0.
inline std::optional<Rational> finite_quotient(const Rational& top, const Rational& bottom) {
  return bottom > 0 ? std::optional<Rational>(top / bottom) : std::nullopt;
}

/// The one-step claim unrolled: factorᵏ·V⁰ + noise·(1 + factor + ... + factorᵏ⁻¹).
Real unrolled_bound(const Rational& factor, const Rational& noise, const Real& start,
                    std::uint64_t k);

/// factorᵏ·V⁰ + neighbourhood.
Real settled_bound(const Bound& guarantee, const Parameters& parameters, const Real& start,
                   std::uint64_t k);

/// A k with factorᵏ ≤ accuracy, and the least one unless that is too close to call. For factor < 1.
Integer iterations_needed(const Rational& factor, const Rational& accuracy);

/// a_i(point) − E a_ξ(point) with least-norm elements, by a plain loop.
RealVector deviation_from_mean(const FiniteSum<Real>& sum, const RealVector& point, std::size_t i);

RealVector plain_mean(const std::vector<RealVector>& rows);

/// What the claims are run against: the shipped methods and theorems, or a mutant of them.
struct Subject {
  std::vector<Bound> guarantees;

  /// The first bound on a method. An unknown name is an InputError.
  [[nodiscard]] const Bound& about(std::string_view method) const;

  /// The bound on a method that a claim belongs to: the one whose id, with a dot, begins the
  /// claim's. The longest such id wins, and with none it is the first bound.
  [[nodiscard]] const Bound& about(std::string_view method, std::string_view claim) const;
};

}  // namespace proxcheck
