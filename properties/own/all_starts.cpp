#include "properties/own/all_starts.hpp"

#include <cmath>

#include <Eigen/Eigenvalues>

#include "oracle/certificates/certificate.hpp"
#include "properties/own/affine_maps.hpp"
#include "properties/own/one_step.hpp"

namespace proxcheck::own {
namespace {

constexpr Index kLargestOrderForMatrices = 40;

/// Both sides of the claim, as quadratic forms in (e, 1).
struct Sides {
  RealMatrix next;
  RealMatrix bound;
  Real factor;

  explicit Sides(const Applied& applied) {
    const Theorem& theorem = applied.theorem();
    const std::uint64_t k = applied.instance().run.k.value_or(0);
    AffineMaps maps(applied);
    const RealMatrix now = maps.matrix_of(applied.measure(k));
    const RealMatrix after = theorem.depends_on_k() ? maps.matrix_of(applied.measure(k + 1)) : now;
    next = RealMatrix(maps.order(), maps.order());
    for (const auto& [probability, map] : maps.transitions(k))
      next += product(RealMatrix(map.transpose()), product(after, map)) * probability;
    factor = applied.number(theorem.factor, k);
    bound = now * factor;
    bound(maps.order() - 1, maps.order() - 1) += applied.number(theorem.plus, k);
  }

  [[nodiscard]] Pencil<Real> excess() const { return dense_pencil(next - bound); }

  void estimate(Outcome& outcome) const {
    constexpr double kLeastGain = 1e-7;  // below which the lead is only rounding
    outcome.closeness = closeness();
    const double gain = std::abs((Real(1) / factor - 1).approximate());
    if (outcome.closeness && gain > kLeastGain) outcome.lead = (*outcome.closeness - 1) / gain;
  }

  /// The greatest E V⁺ ÷ bound, in doubles, leaving out directions in which the bound is about 0.
  [[nodiscard]] std::optional<double> closeness() const {
    constexpr double kNegligible = 1e-11;
    const auto rough = [](const RealMatrix& a) {
      return converted<double>(a, [](const Real& x) { return x.approximate(); });
    };
    const auto inverse_root = [](double floor) {
      return [floor](double x) { return x > floor ? 1 / std::sqrt(x) : 0; };
    };
    const Eigen::MatrixXd below = rough(bound);
    const Eigen::VectorXd scales = below.diagonal().unaryExpr(inverse_root(1e-30));
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> axes(
        Eigen::MatrixXd(scales.asDiagonal() * below * scales.asDiagonal()));
    const Eigen::MatrixXd change =
        scales.asDiagonal() * axes.eigenvectors() *
        axes.eigenvalues().unaryExpr(inverse_root(kNegligible)).asDiagonal();
    const Eigen::MatrixXd ratio =
        change.transpose().lazyProduct(rough(next)).eval().lazyProduct(change);
    const double top =
        Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(ratio).eigenvalues().maxCoeff();
    return std::isfinite(top) ? std::optional(top) : std::nullopt;
  }
};

/// x* + error, to so many decimal places.
Start<ExactVector> start_near(const Applied& applied, const ExactVector& error, int places) {
  const ArithmeticScope scope(kLadder.back());
  const Rational scale = power(Rational(10), places);
  return converted<Rational>(
      start_with_error(applied.setup(), to_real(error), applied.solution()), [&](const Real& x) {
        const Rational entry = x.midpoint();
        return denominator(entry) <= scale
                   ? entry
                   : Rational(to_integer(entry * scale, Rounding::nearest)) / scale;
      });
}

/// Tries ever longer roundings of the start in a direction (e, c), which is far out if c is about
/// 0.
bool find_start(const Applied& applied, const ExactVector& direction, int digits,
                AllStarts& found) {
  const Index last = direction.size() - 1;
  for (int places = 1; places <= 2 * digits; places *= 2) {
    const Rational least = power(Rational(10), 1 - places);
    const Rational c =
        direction[last] < 0 ? std::min(direction[last], -least) : std::max(direction[last], least);
    Start<ExactVector> start = start_near(applied, direction / c, places);
    Outcome outcome = check_one_step(applied, start);
    if (outcome.verdict != Verdict::violated) continue;
    found = {std::move(outcome), std::move(start)};
    return true;
  }
  return false;
}

AllStarts check_by_matrices(const Applied& applied) {
  constexpr int kMostDigits = 400;
  AllStarts found{decide_outcome([&](Outcome& outcome) {
    const Sides sides(applied);
    outcome.require(is_semidefinite(sides.excess(), 0), "the bound less E V+ is never negative");
    outcome.contracts = at_most(1, sides.factor) != Verdict::holds;
    sides.estimate(outcome);
  })};
  if (found.outcome.verdict != Verdict::violated) return found;
  for (int digits = 12; digits < kMostDigits; digits *= 3) {
    const Eigenpair top = largest_eigenvalue([&] { return Sides(applied).excess(); }, digits);
    if (find_start(applied, top.vector, digits, found)) return found;
  }
  return {{Verdict::undecided, "the bound fails, but no start that shows it was found"}};
}

/// For a state that is too large for the matrices, if the method's shape allows.
AllStarts check_by_certificate(const Applied& applied) {
  const Theorem& theorem = applied.theorem();
  const std::optional<Lyapunov> lyapunov = applied.lyapunov();
  const Real factor = applied.number(theorem.factor, 0);
  const Real plus = applied.number(theorem.plus, 0);
  if (!lyapunov) throw WorkLimit("the state is too large for the matrix of this Lyapunov function");
  static_cast<void>(applied.measure(0));  // which refuses a V that can be negative
  AllStarts found{{.contracts = at_most(1, factor) != Verdict::holds}};
  if (holds_with_noise(applied.setup(), *lyapunov, factor.lower(), plus.lower()) == Verdict::holds)
    return found;
  const Index size = error_dimension(applied.setup());
  ExactVector direction = ExactVector::Unit(size + 1, size);
  if (find_start(applied, direction, 16, found)) return found;
  if (const auto start =
          Certificate::of(applied.setup(), *lyapunov).counterexample(factor.upper())) {
    const RealVector origin(applied.solution().size());
    direction << midpoint(error_of(Process(applied.setup()).start(*start), origin)), 0;
    if (find_start(applied, direction, 16, found)) return found;
  }
  return {{Verdict::undecided, "the limit of precision or work was reached"}};
}

}  // namespace

AllStarts check_all_starts(const Applied& applied) {
  need(applied.setup().is_affine(), "a certificate for all starts needs affine operators");
  need(!applied.scheme().is_inexact(), "a certificate for all starts needs exact resolvents");
  const ArithmeticScope scope({});
  const bool is_small = error_dimension(applied.setup()) <= kLargestOrderForMatrices;
  return AffineMaps::fits(applied) && (is_small || !applied.lyapunov())
             ? check_by_matrices(applied)
             : check_by_certificate(applied);
}

Outcome estimate_worst_start(const Applied& applied) try {
  const ArithmeticScope scope({kLadder.front().precision, 0});
  Outcome estimate;
  if (error_dimension(applied.setup()) <= kLargestOrderForMatrices)
    Sides(applied).estimate(estimate);
  return estimate;
} catch (const WorkLimit&) {
  return {};
}

}  // namespace proxcheck::own
