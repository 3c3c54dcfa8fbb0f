#include "oracle/constants/monotonicity.hpp"

#include "src/operators/kinks.hpp"

namespace proxcheck {
namespace {

/// Its largest eigenvalue is −μ.
PencilBuilder negated_symmetric_part(const Operator<Rational>& op) {
  return [&op] {
    const ExactMatrix b = linear_part(op);
    return dense_pencil(to_real(ExactMatrix((b + b.transpose()) / Rational(-2))));
  };
}

/// The eigenvalues of shift·I + aaᵀ: along the features, and across them.
Rational eigenvalue_along(const Operator<Rational>& op) {
  return op.shift + lipschitz_of<terms::affine>(op);
}
Rational eigenvalue_across(const Operator<Rational>& op) {
  return op.dimension == 1 ? eigenvalue_along(op) : op.shift;
}

bool is_fixed(const Operator<Rational>& op, Index j) {
  const auto [lower, upper] = walls_along(op, j);
  return lower && lower == upper;
}

/// At least uᵀBu for any unit vector u, by Gershgorin's discs.
Rational steepest_form(const ExactMatrix& b) {
  Rational steepest;
  for (Index i = 0; i < b.rows(); ++i) {
    Rational reach;
    for (Index j = 0; j < b.cols(); ++j) reach += abs(b(i, j) + b(j, i)) / 2;
    steepest = std::max(steepest, reach);
  }
  return steepest;
}

}  // namespace

bool is_monotonicity_sharp(const Operator<Rational>& op) {
  if (!op.has<terms::constraint>()) return true;
  for (Index j = 0; j < op.dimension; ++j) {
    if (is_fixed(op, j)) return false;
  }
  return !op.has<terms::curved>() && !op.has<terms::opaque>();
}

std::optional<Rational> monotonicity_ceiling(const Problem& problem) {
  std::optional<Rational> least;
  for (const Operator<Rational>& op : problem.operators) {
    // The steepest that the operator can be along each free coordinate, off its kinks.
    const ExactMatrix linear = linear_part(op);
    ExactVector slopes = linear.diagonal();
    // An opaque domain may have no coordinate's direction, so any direction is bounded.
    if (op.has<terms::opaque_constraint>()) slopes.setConstant(steepest_form(linear));
    op.for_each<terms::curved>([&slopes]<class Term>(const Term& term) {
      if constexpr (Term::kCan.of_prediction) {
        const Rational curvature = term.loss.greatest_curvature();
        for (const auto& [j, value] : term.loss.features) slopes[j] += curvature * value * value;
      } else {
        for (Rational& slope : slopes) slope += term.lipschitz();
      }
    });
    for (Index j = 0; j < op.dimension; ++j) {
      if (!is_fixed(op, j)) least = std::min(least.value_or(slopes[j]), slopes[j]);
    }
  }
  return least;
}

Real monotonicity(const Operator<Rational>& op, int digits) {
  if (op.matrix.size() == 0) return eigenvalue_across(op);
  return -largest_eigenvalue(negated_symmetric_part(op), digits).value;
}

Verdict is_strongly_monotone(const Operator<Rational>& op, const Rational& mu) {
  if (op.matrix.size() == 0) return verdict_of(mu <= eigenvalue_across(op));
  return is_semidefinite(negated_symmetric_part(op), -mu);
}

Real linear_norm2(const Operator<Rational>& op, int digits) {
  if (op.matrix.size() == 0) {
    return std::max(power(eigenvalue_along(op), 2), power(eigenvalue_across(op), 2));
  }
  return largest_eigenvalue([&op] { return gram_pencil(to_real(linear_part(op))); }, digits).value;
}

void require_resolvents(const Problem& problem, const Rational& gamma) {
  for (std::size_t i = 0; i < problem.size(); ++i) {
    const Operator<Rational>& op = problem.operators[i];
    if (op.is_affine()) continue;
    Verdict definite = verdict_of(1 + gamma * op.shift > 0);
    if (op.matrix.size() != 0) {
      const Operator<Rational> without_loss = affine_operator(shifted_matrix(op));
      const PencilBuilder build = negated_symmetric_part(without_loss);
      definite = decide([&] { return is_definite(build(), Rational(1 / gamma)); });
    }
    if (definite == Verdict::holds) continue;
    throw InputError("operator " + std::to_string(i) +
                     ": I + gamma*matrix is not positive definite, so its resolvent may not be "
                     "single-valued; use a monotone matrix or a smaller gamma");
  }
}

}  // namespace proxcheck
