#include <limits>

#include "properties/claims/claims.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck {
namespace {

Real length(const RealVector& x) { return sqrt(squared_norm(x)); }

bool may_correct(const Method& method) {
  return method.scheme() == nullptr || method.scheme()->corrects();
}

/// Bounds the distance of a floating-point run from the exact one. docs/verdicts.md derives it.
class RoundingBound {
 public:
  RoundingBound(const Trial& trial, const Real& roundoff, Real smallest, const RealState& start)
      : shape_(trial.guarantee().method.shape),
        corrected_(may_correct(trial.guarantee().method)),
        gamma_(*trial.instance.run.gamma),
        shrink_(Real(1) / (gamma_ * valid_mu(trial.analysis, trial.instance) + 1)),
        smallest_(std::move(smallest)) {
    const FiniteSum<Real>& sum = *trial.analysis.enclosed();
    const Real d = sum.dimension();
    for (const Operator<Real>& op : sum.operators) add_sizes(op);
    const Real operations =
        raised(d, 4) * raised(2, static_cast<std::uint64_t>(sum.dimension())) * 4 +
        (d + sum.size() + 8) * 4;
    unit_ = operations * roundoff * (gamma_ * slope_ + 1);
    x_ = w_ = drift_ = local_error(start, start);
    table_.assign(start.table.size(), x_);
  }

  /// The derivation drops second-order terms only by doubling, which needs this.
  [[nodiscard]] bool is_valid() const { return at_most(unit_ * 2, 1) == Verdict::holds; }
  [[nodiscard]] const Real& x() const { return x_; }
  [[nodiscard]] const Real& largest_quantity() const { return largest_; }

  void advance(const RealState& before, const RealState& after, const Draw<>& draw) {
    const Real local = local_error(before, after);
    const Real z = x_ + correction_error(draw.sample);
    x_ = z * shrink_ + local;
    if (draw.coin) w_ = x_;
    if (!shape_.has_table()) return;
    table_[draw.sample] = z + local * 2;  // I − J does not expand distances either
    drift_ += local;
  }

 private:
  void add_sizes(const Operator<Real>& op) {
    Real slope = abs(op.shift) * op.dimension + sqrt(op.matrix.squaredNorm());
    Real constant = length(op.offset);
    if (op.loss) {
      slope += op.loss->squared_norm();
      constant += abs(op.loss->label) * sqrt(op.loss->squared_norm());
    }
    slope_ = max(slope_, slope);
    constant_ = max(constant_, constant);
  }

  /// Of γh. The table's errors are kept multiplied by γ.
  [[nodiscard]] Real correction_error(std::size_t i) const {
    if (!corrected_) return 0;
    if (!shape_.has_table()) return gamma_ * slope_ * (shape_.keeps_points() ? w_ : x_) * 2;
    Real mean;
    for (const Real& error : table_) mean += error / table_.size();
    return table_[i] + mean + drift_;
  }

  Real local_error(const RealState& before, const RealState& after) {
    Real point = max(length(before.x), length(after.x));
    for (const RealVector& w : before.w) point = max(point, length(w));
    Real stored;
    for (const RealVector& a : before.table) stored = max(stored, length(a) * gamma_);
    for (const Real& error : table_) stored += error;
    point += max(x_, w_);
    const Real scale = point + (gamma_ * (slope_ * point + constant_) + stored + drift_) * 2;
    largest_ = max(largest_, (scale + 1) * (gamma_ + Real(1) / gamma_) * (slope_ + 1));
    return unit_ * (scale + smallest_ * (gamma_ + 1) * (slope_ + 1) * (scale + 1));
  }

  MethodShape shape_;
  bool corrected_;
  Real gamma_;
  Real shrink_;
  Real smallest_;
  Real slope_;
  Real constant_;
  Real unit_;
  Real largest_;
  Real x_;
  Real w_;
  Real drift_;
  std::vector<Real> table_;
};

template <class T>
Outcome check_rounding(const Trial& trial, const Stepper<T>& stepper) {
  constexpr int kSteps = 8;
  using Limits = std::numeric_limits<T>;
  const char* const too_coarse = "the precision is too low for this conditioning to give any bound";
  need(trial.problem().is_affine(), "the rounding bound is derived for affine operators");
  const Start<ExactVector> start = trial.start();
  const ArithmeticScope scope({.precision = 192, .exact_bits = 0});
  Process process(trial.setup());
  RealState exact = process.start(start);
  RoundingBound bound(trial, power(Rational(2), -Limits::digits), Real::from_double(Limits::min()),
                      exact);
  need(bound.is_valid(), too_coarse);
  FiniteSumFamily<T> family(converted<T>(trial.problem(), round_to<T>),
                            round_to<T>(*trial.instance.run.gamma));
  State<Vector<T>> rounded = stepper.start(family, converted<T>(start, round_to<T>));
  Sampler sampler = trial.sampler();
  Outcome outcome;
  for (int k = 1; k <= kSteps; ++k) {
    const Draw<> draw = sampler.next();
    const RealState before = exact;
    process.step(exact, draw);
    bound.advance(before, exact, draw);
    if (at_most(bound.largest_quantity() * 1000, Real::from_double(Limits::max())) !=
        Verdict::holds) {
      need(k > 1, "the quantities would overflow this precision");
      break;
    }
    stepper.step(family, rounded, draw);
    if (!rounded.x.allFinite()) return {Verdict::violated, "an iterate is not finite"};
    outcome.require_at_most(length(converted<Real>(rounded.x, Real::from_double) - exact.x),
                            bound.x(), "the rounding error at step " + std::to_string(k));
  }
  return outcome;
}

}  // namespace

void add_precision(Catalogue& catalogue) {
  const auto add = [&](const std::string& scalar, auto stepper) {
    catalogue.claims.push_back(
        {.id = "precision." + scalar,
         .statement =
             "A run in " + scalar + " stays within the derived rounding bound of the exact run.",
         .generate = problems({}),
         .check =
             [stepper](const Trial& trial) {
               return check_rounding(trial, trial.guarantee().method.*stepper);
             },
         // The bound is derived for steps of the form J(x + γh).
         .concerns = [](const Bound& guarantee) { return guarantee.correction != nullptr; }});
  };
  add("float", &Method::in_float);
  add("double", &Method::in_double);
}

}  // namespace proxcheck
