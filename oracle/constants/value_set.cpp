#include "oracle/constants/value_set.hpp"

#include "src/operators/splitting.hpp"

namespace proxcheck {
namespace {

bool is_on_kink(const Real& x, const Real& kink) {
  const Verdict same = equal(x, kink);
  if (same == Verdict::undecided) throw Imprecise("a point may or may not be on a kink");
  return same == Verdict::holds;
}

Bounds<Rational> slack_at(const Operator<Real>& op, Index j, const Real& x) {
  Bounds<Rational> slack{Rational(0), Rational(0)};
  for_each_knot(op, j, [&](const terms::Knot<Real>& knot) {
    if ((knot.wall == 0 && knot.weight.is_zero()) || !is_on_kink(x, knot.position)) return;
    terms::Knot<Rational>{.position = 0, .weight = knot.weight.midpoint(), .wall = knot.wall}.widen(
        slack, 1);
  });
  return slack;
}

/// The range of θ ≥ 0 in which a family of inequalities θ·slope ≤ room all hold.
class ThetaRange {
 public:
  explicit ThetaRange(std::optional<Real> most) : most_(std::move(most)) {}

  void require(const Real& slope, const Real& room) {
    const auto sign = slope.sign();
    if (!sign) throw Imprecise("a feature may or may not be zero");
    if (*sign == 0) verdict_ = both(verdict_, room.is_nonnegative());
    if (*sign > 0) most_ = most_ ? min(*most_, room / slope) : room / slope;
    if (*sign < 0) least_ = max(least_, room / slope);
  }

  [[nodiscard]] Verdict is_nonempty() const {
    return most_ ? both(verdict_, at_most(least_, *most_)) : verdict_;
  }

 private:
  Real least_ = 0;
  std::optional<Real> most_;
  Verdict verdict_ = Verdict::holds;
};

/// With no other kink, g is a value of the opaque term at x just if its prox takes x + g to x.
Verdict is_element_by_prox(const Operator<Real>& op, const RealVector& x, const RealVector& a) {
  require_joint_prox(op);
  RealVector rest;
  op.affine_term().set_element(x, rest);
  op.for_each<terms::smooth>([&](const auto& term) { term.add_element(x, rest); });
  RealVector image;
  op.for_each<terms::opaque>([&](const auto& term) { term.prox(x + a - rest, 1, image); });
  return equal(image, x);
}

}  // namespace

ValueSet value_set_inside_walls(const Operator<Real>& op, const RealVector& x) {
  require_known_kinks(op);
  ValueSet set;
  least_norm_element(op, x, set.base);
  for (Index j = 0; j < x.size(); ++j) set.slack.push_back(slack_at(op, j, x[j]));
  if (const auto ridge = ridge_of(op); ridge && is_on_kink(ridge->margin(x), 1)) {
    set.hinge = -ridge->normal(x.size());
  }
  return set;
}

ValueSet value_set(const Operator<Real>& op, const RealVector& x) {
  ValueSet set = value_set_inside_walls(op, x);
  op.for_each<terms::wall>([&](const auto& term) {
    if (!is_on_kink(term.wall_gap(x), 0)) return;
    if (set.hinge || set.ray) {
      throw MissingCapability("the values are not known where the wall of " +
                              std::string(terms::name_in_messages(term)) + " meets another kink");
    }
    set.ray = term.normal(x);
  });
  return set;
}

Real wall_gap(const Operator<Real>& op, const RealVector& x) {
  Real greatest = -1;
  op.for_each<terms::wall>([&](const auto& term) { greatest = max(greatest, term.wall_gap(x)); });
  return greatest;
}

Verdict is_element(const Operator<Real>& op, const RealVector& x, const RealVector& a) {
  if (op.has<terms::opaque>()) return is_element_by_prox(op, x, a);
  ValueSet set;
  try {
    set = value_set(op, x);
  } catch (const MissingCapability&) {
    throw;
  } catch (const DomainError&) {
    return Verdict::violated;
  }
  const std::optional<RealVector>& direction = set.ray ? set.ray : set.hinge;
  ThetaRange theta(set.ray ? std::nullopt : std::optional<Real>(1));
  for (Index j = 0; j < x.size(); ++j) {
    const Real rest = a[j] - set.base[j];
    const Real along = direction ? (*direction)[j] : Real();
    const auto& [lower, upper] = at(set.slack, j);
    if (lower) theta.require(along, rest - *lower);
    if (upper) theta.require(-along, Real(*upper) - rest);
  }
  return theta.is_nonempty();
}

}  // namespace proxcheck
