#include "oracle/constants/analysis.hpp"

#include <algorithm>

#include "oracle/constants/enclosed_resolvent.hpp"
#include "oracle/constants/monotonicity.hpp"
#include "oracle/constants/size_limits.hpp"

namespace proxcheck {

template <class T>
template <class Compute>
const Known<T>& Analysis::Lazy<T>::get(int digits, Compute compute) const {
  const std::scoped_lock lock(mutex_);
  if (known_) return *known_;
  // An arithmetic of its own, so that the value does not depend on who asked first.
  const ArithmeticScope scope({.precision = 4L * digits + 128, .exact_bits = 1 << 18});
  try {
    known_ = compute();
  } catch (const WorkLimit& limit) {
    known_ = {.why_not = limit.what(), .verdict = Verdict::undecided};
  } catch (const MissingCapability& missing) {
    known_ = {.why_not = missing.what()};
  }
  return *known_;
}

Analysis::Analysis(std::shared_ptr<const Problem> problem, int digits)
    : problem_(std::move(problem)), enclosed_(enclosed_sum(*problem_)), digits_(digits) {}

const Known<Analysis::Monotonicity>& Analysis::monotonicity() const {
  return monotonicity_.get(digits_, [this]() -> Known<Monotonicity> {
    require_affordable_spectra(*problem_);
    Monotonicity least{Enclosure::of(proxcheck::monotonicity(problem_->operators[0], digits_)), 0};
    for (std::size_t i = 1; i < problem_->size(); ++i) {
      // One elimination settles most operators, where an eigenvalue would take several.
      const Operator<Rational>& op = problem_->operators[i];
      if (is_strongly_monotone(op, least.mu.upper) == Verdict::holds) continue;
      const Enclosure own = Enclosure::of(proxcheck::monotonicity(op, digits_));
      if (own.lower < least.mu.lower) least = {{own.lower, least.mu.upper}, i};
      least.mu.upper = std::min(least.mu.upper, own.upper);
    }
    return {least};
  });
}

const Known<Enclosure>& Analysis::lipschitz() const {
  return lipschitz_.get(digits_, [this]() -> Known<Enclosure> {
    require_affordable_spectra(*problem_);
    Enclosure largest{0, 0};
    for (const Operator<Rational>& op : problem_->operators) {
      if (op.has<terms::set_valued>()) {
        return {.why_not = "a set-valued operator is not Lipschitz continuous"};
      }
      Enclosure own = Enclosure::of(sqrt(linear_norm2(op, digits_)));
      own.upper += lipschitz_of<terms::curved>(op);
      largest = {std::max(largest.lower, own.lower), std::max(largest.upper, own.upper)};
    }
    return {largest};
  });
}

const Known<Solution>& Analysis::raw_solution() const {
  constexpr int kSpareDigits = 12;
  return raw_solution_.get(digits_, [this] { return solve(*problem_, digits_ + kSpareDigits); });
}

const Known<RealVector>& Analysis::solution() const {
  return solution_.get(digits_, [this]() -> Known<RealVector> {
    const Known<Solution>& raw = raw_solution();
    if (!raw.value) return {.why_not = raw.why_not, .verdict = raw.verdict};
    const bool pinned = !is_exact(raw.value->x) && !problem_->is_affine() && selections().value;
    return {pinned ? raw.value->pinned : raw.value->x};
  });
}

const Known<Selections>& Analysis::selections() const {
  return selections_.get(digits_, [this]() -> Known<Selections> {
    const Known<Solution>& raw = raw_solution();
    if (!raw.value) return {.why_not = raw.why_not, .verdict = raw.verdict};
    return {least_variance_selections(*enclosed_, raw.value->pinned)};
  });
}

const Known<Similarity>& Analysis::delta2() const {
  return delta2_.get(digits_, [this] {
    return expected_similarity(
        *problem_, [this]() -> const auto& { return solution(); }, digits_);
  });
}

const Known<Similarity>& Analysis::delta_tilde2() const {
  return delta_tilde2_.get(digits_, [this] {
    return average_similarity(
        *problem_, [this]() -> const auto& { return solution(); }, digits_);
  });
}

Rational Analysis::safe_bound(const Enclosure& constant, Rounding side) const {
  constexpr int kMostDigitsInABound = 20;
  if (constant.is_exact()) return constant.lower;
  return round_to_digits(side == Rounding::down ? constant.lower : constant.upper,
                         std::min(digits_, kMostDigitsInABound), side);
}

}  // namespace proxcheck
