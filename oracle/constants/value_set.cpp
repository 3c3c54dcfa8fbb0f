#include "oracle/constants/value_set.hpp"

namespace proxcheck {
namespace {

bool is_on_kink(const Real& x, const Real& kink) {
  const Verdict same = equal(x, kink);
  if (same == Verdict::undecided) throw Imprecise("a point may or may not be on a kink");
  return same == Verdict::holds;
}

Bounds<Rational> slack_at(const Operator<Real>& op, Index j, const Real& x) {
  Rational weight;
  for (const auto& term : op.abs) {
    if (!term.weight.is_zero() && is_on_kink(x, term.center_at(j)))
      weight += term.weight.midpoint();
  }
  Bounds<Rational> slack{-weight, weight};
  if (op.box.empty()) return slack;
  const auto& [lower, upper] = at(op.box, j);
  if (lower && is_on_kink(x, *lower)) slack.lower.reset();
  if (upper && is_on_kink(x, *upper)) slack.upper.reset();
  return slack;
}

/// The range of θ in which a family of inequalities θ·slope ≤ room all hold.
class ThetaRange {
 public:
  void require(const Real& slope, const Real& room) {
    const auto sign = slope.sign();
    if (!sign) throw Imprecise("a feature may or may not be zero");
    if (*sign == 0) verdict_ = both(verdict_, room.is_nonnegative());
    if (*sign > 0) most_ = min(most_, room / slope);
    if (*sign < 0) least_ = max(least_, room / slope);
  }

  [[nodiscard]] Verdict is_nonempty() const { return both(verdict_, at_most(least_, most_)); }

 private:
  Real least_ = 0;
  Real most_ = 1;
  Verdict verdict_ = Verdict::holds;
};

}  // namespace

ValueSet value_set(const Operator<Real>& op, const RealVector& x) {
  ValueSet set;
  least_norm_element(op, x, set.base);
  for (Index j = 0; j < x.size(); ++j) set.slack.push_back(slack_at(op, j, x[j]));
  if (op.has_loss(LossKind::hinge) && is_on_kink(op.loss->label * op.loss->predict(x), 1)) {
    set.hinge = op.loss->dense_features(x.size()) * -op.loss->label;
  }
  return set;
}

Verdict is_element(const Operator<Real>& op, const RealVector& x, const RealVector& a) {
  ValueSet set;
  try {
    set = value_set(op, x);
  } catch (const DomainError&) {
    return Verdict::violated;
  }
  ThetaRange theta;
  for (Index j = 0; j < x.size(); ++j) {
    const Real rest = a[j] - set.base[j];
    const Real along = set.hinge ? (*set.hinge)[j] : Real();
    const auto& [lower, upper] = at(set.slack, j);
    if (lower) theta.require(along, rest - *lower);
    if (upper) theta.require(-along, Real(*upper) - rest);
  }
  return theta.is_nonempty();
}

}  // namespace proxcheck
