#include "judge/vectors/reference_path.hpp"

#include <algorithm>

#include "judge/vectors/kinks.hpp"
#include "judge/vectors/tolerance.hpp"
#include "oracle/constants/enclosed_resolvent.hpp"
#include "src/methods/faults.hpp"
#include "src/multiprecision/rounding.hpp"
#include "src/schemes/steppers.hpp"

namespace proxcheck::vectors {
namespace {

constexpr Arithmetic kPathArithmetic{.precision = 384, .exact_bits = 16'384};
constexpr Arithmetic kFaultArithmetic{.precision = 128, .exact_bits = 512};

/// A solver, right or wrong, and the step size that it runs at.
struct Variant {
  Stepper<Real> stepper;
  Rational gamma;
};

/// Replays the draws until `stop(k, xᵏ)` is true, and says whether it was.
template <class Stop>
bool replay_until(const VectorCase& input, const std::shared_ptr<const FiniteSum<Real>>& sum,
                  const Variant& variant, Stop stop) {
  const auto family = enclosed_family(sum, variant.gamma);
  const auto start = stated_start(input.instance, input.scheme().shape());
  auto state = variant.stepper.start(*family, converted<Real>(start, std::identity{}));
  for (std::size_t k = 1; k <= input.draws.size(); ++k) {
    variant.stepper.step(*family, state, input.draws[k - 1]);
    if (stop(k, state.x)) return true;
  }
  return false;
}

Variant correct_variant(const VectorCase& input) {
  return {stepper_of<Real>(input.scheme()), *input.instance.run.gamma};
}

/// The digits that the whole enclosure rounds to. One that holds 0 has no such digits, and counts
/// as 0 if it is tiny: a logistic loss gives those wherever an abs term pins a coordinate.
Rational proven_digits(const Real& x) {
  static const Rational kTiny = power(10, -60);
  const Rational lower = x.lower();
  const Rational upper = x.upper();
  if (lower <= 0 && upper >= 0 && upper - lower < kTiny) return 0;
  Rational digits = round_to_digits(lower, kVectorDigits, Rounding::nearest);
  if (digits != round_to_digits(upper, kVectorDigits, Rounding::nearest)) {
    throw Imprecise("a reference iterate is not known to all its digits");
  }
  return digits;
}

std::vector<ExactVector> reference_iterates(const VectorCase& input) {
  const ArithmeticScope scope(kPathArithmetic);
  std::vector<ExactVector> iterates{*input.instance.run.x0};
  replay_until(input, enclosed_sum(*input.instance.problem), correct_variant(input),
               [&iterates](std::size_t /*k*/, const RealVector& x) {
                 iterates.push_back(converted<Rational>(x, proven_digits));
                 return false;
               });
  return iterates;
}

/// Whether a later step uses elements that the method takes at xᵏ, for k ≥ 1.
bool takes_elements_at(const VectorCase& input, std::size_t k) {
  if (k == input.draws.size()) return false;
  if (input.scheme().shape().flips_coin()) return input.draws[k - 1].coin;
  return input.scheme().takes_elements_at_x();
}

bool is_fair(const ReferenceVector& vector) {
  const Problem& problem = *vector.input.instance.problem;
  const bool jumps_cancel = std::ranges::all_of(
      problem.operators, [&](const auto& op) { return same_jumps(op, problem.operators.front()); });
  std::vector<Rational> gaps;
  for (std::size_t k = 1; k < vector.iterates.size(); ++k) {
    if (!takes_elements_at(vector.input, k)) continue;
    for (const auto& op : problem.operators) {
      if (!jumps_cancel) add_knot_gaps(op, vector.iterates[k], false, gaps);
      add_ridge_gap(op, vector.iterates[k], gaps);
    }
  }
  const Rational margin = to_rational(vector.tolerance.in_float);
  return std::ranges::all_of(gaps, [&margin](const Rational& gap) { return abs(gap) > margin; });
}

struct FaultVariants {
  std::string id;
  std::vector<Variant> variants;
};

/// Each wrong step size, in the resolvent alone and in the whole method.
std::vector<Variant> with_wrong_steps(const Variant& correct, const std::vector<Rational>& steps) {
  std::vector<Variant> variants;
  for (const Rational& step : steps) {
    const auto wrong = [step](const Real& /*gamma*/) { return Real(step); };
    variants.push_back({with_resolvent_step(correct.stepper, wrong), correct.gamma});
    variants.push_back({correct.stepper, step});
  }
  return variants;
}

/// A result on that side of some kink (−1 below, 0 on it, 1 above) falls half way back to z.
Stepper<Real> with_wrong_branch(const Stepper<Real>& correct, const FiniteSum<Real>& sum,
                                int side) {
  return with_resolvent(correct, [&sum, side](Family<Real>& family, std::size_t i,
                                              const RealVector& z, RealVector& out) {
    family.resolvent(i, z, out);
    std::vector<Real> gaps;
    add_knot_gaps(sum.operators[i], out, false, gaps);
    add_ridge_gap(sum.operators[i], out, gaps);
    add_knot_gaps(sum.operators[i], out, true, gaps);
    const auto is_on_side = [side](const Real& gap) { return gap.sign().value_or(0) == side; };
    if (std::ranges::any_of(gaps, is_on_side)) out = (out + z) / Real(2);
  });
}

std::vector<FaultVariants> fault_variants(const VectorCase& input, const FiniteSum<Real>& sum) {
  const Variant correct = correct_variant(input);
  const Stepper<Real>& right = correct.stepper;
  const Rational& gamma = correct.gamma;
  const auto at_gamma = [&gamma](Stepper<Real> wrong) { return Variant{std::move(wrong), gamma}; };
  const auto mismatched = [&](std::size_t shift) {
    return at_gamma(with_mismatched_sample(
        right, [shift](std::size_t i, std::size_t n) { return (i + shift) % n; }));
  };
  const auto branch = [&](int side) { return at_gamma(with_wrong_branch(right, sum, side)); };
  std::vector<Rational> misscaled{gamma * 2, gamma / 2, 1 / gamma};
  if (sum.size() > 2) misscaled.push_back(gamma * sum.size());
  std::vector<FaultVariants> faults{
      {"step-dropped", with_wrong_steps(correct, {Rational(1)})},
      {"step-misscaled", with_wrong_steps(correct, misscaled)},
      {"one-branch", {branch(0), branch(-1), branch(1)}},
      {"correction-unscaled", {at_gamma(with_unscaled_correction(right))}},
      {"correction-negated",
       {at_gamma(with_scaled_correction(right, [](const Real& /*gamma*/) { return -1; }))}},
      {"mismatched-sample", {mismatched(1), mismatched(sum.size() - 1)}},
      {"stale-mean", {at_gamma(with_stale_mean(right))}}};
  if (input.is_own()) {
    faults.resize(2);  // the others are about the paper's correction
  } else if (input.scheme().shape().flips_coin()) {
    faults.push_back({"snapshot-lagging", {at_gamma(with_lagging_snapshot(right))}});
  }
  if (input.scheme().shape().draws_batch()) {
    std::erase_if(faults, [](const FaultVariants& f) { return f.id == "mismatched-sample"; });
  }
  return faults;
}

}  // namespace

std::optional<ReferenceVector> solve_case(VectorCase input) {
  constexpr double kLargestScale = 0x1p20;
  ReferenceVector vector{std::move(input)};
  try {
    vector.iterates = reference_iterates(vector.input);
    vector.tolerance = path_tolerance(vector.input);
  } catch (const WorkLimit&) {
    return std::nullopt;  // as when an element was taken at an enclosure that straddles a kink
  } catch (const DomainError&) {
    return std::nullopt;  // the method needs an element outside a box
  }
  for (const ExactVector& x : vector.iterates) {
    for (const Rational& entry : x) {
      vector.scale = std::max(vector.scale, round_to<double>(abs(entry)));
    }
  }
  if (vector.input.is_own() && vector.scale > kLargestScale) return std::nullopt;
  return is_fair(vector) ? std::optional(std::move(vector)) : std::nullopt;
}

std::vector<std::string> exposed_faults(const ReferenceVector& vector) {
  const ArithmeticScope scope(kFaultArithmetic);
  const auto sum = enclosed_sum(*vector.input.instance.problem);
  const Real limit = Real::from_double(2 * vector.tolerance.in_float);
  const auto is_off = [&](std::size_t k, const RealVector& x) {
    const RealVector error = x - to_real(vector.iterates[k]);
    return std::any_of(error.begin(), error.end(),
                       [&limit](const Real& e) { return below(limit, abs(e)) == Verdict::holds; });
  };
  const auto is_exposed = [&](const Variant& variant) {
    try {
      return replay_until(vector.input, sum, variant, is_off);
    } catch (const DomainError&) {
      return false;  // it left its box by too little to show, and cannot go on
    } catch (const WorkLimit&) {
      return false;
    }
  };
  std::vector<std::string> ids;
  for (const auto& [id, variants] : fault_variants(vector.input, *sum)) {
    if (std::ranges::all_of(variants, is_exposed)) ids.push_back(id);
  }
  return ids;
}

}  // namespace proxcheck::vectors
