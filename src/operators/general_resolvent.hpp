#pragma once

#include <optional>
#include <utility>

#include "src/operators/splitting_newton.hpp"

namespace proxcheck {

/// The c of an operator that is c·x + offset + one term with a prox.
template <class T>
std::optional<T> slope_beside_one_prox(const Operator<T>& op) {
  int count = 0;
  bool has_prox = false;
  op.template for_each<terms::any>([&](const auto& term) {
    ++count;
    has_prox = term.kCan.prox;
  });
  return count == 1 && has_prox ? op.affine_term().multiple_of_identity() : std::nullopt;
}

/// The resolvent of such an operator is the term's own, and costs what that does.
template <class T>
void resolve_by_prox(const Operator<T>& op, const T& slope, const T& gamma, Vector<T> z,
                     Vector<T>& x) {
  const T diagonal = gamma * slope + 1;
  if (op.offset.size() != 0) z -= op.offset * gamma;
  z /= diagonal;
  op.template for_each<terms::general>(
      [&](const auto& term) { term.prox(z, T(gamma / diagonal), x); });
}

/// (I + γA)⁻¹ for an operator with a general term, in any ordered scalar.
template <class T>
class GeneralResolvent {
 public:
  /// The operator must outlive the resolvent.
  GeneralResolvent(const Operator<T>& op, T gamma)
      : op_(&op), gamma_(std::move(gamma)), slope_(slope_beside_one_prox(op)) {
    require_joint_prox(op);
    const std::string_view irrational = op.template name_of<terms::irrational>();
    if (!ScalarTraits<T>::kRounds && !irrational.empty()) {
      throw InputError("the resolvent of " + std::string(irrational) +
                       " is not rational; use mp50 or mp100");
    }
  }

  void apply(const Vector<T>& z, Vector<T>& x) const {
    if (slope_) return resolve_by_prox(*op_, *slope_, gamma_, z, x);
    Splitting<T> sum = resolvent_splitting(*op_, gamma_);
    sum.offset -= z;
    // A run that has overflowed goes on, as it does with any other resolvent.
    x = is_finite(sum.offset) ? SplittingNewton<T>(sum).root().x : sum.offset;
  }

 private:
  const Operator<T>* op_;
  T gamma_;
  std::optional<T> slope_;
};

}  // namespace proxcheck
