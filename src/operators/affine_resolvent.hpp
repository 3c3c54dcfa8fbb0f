#pragma once

#include "src/error.hpp"
#include "src/operators/operator.hpp"

namespace proxcheck {

[[noreturn]] inline void throw_singular_resolvent() {
  throw InputError("I + gamma*matrix is singular, so there is no resolvent at this step size");
}

/// (I + γA)⁻¹ for an affine operator, factored once. It compares nothing, so enclosures can use it.
/// Without a matrix it costs O(d): a squared loss is then a rank-one update of a multiple of I.
template <class T>
class AffineResolvent {
 public:
  /// The operator must outlive the resolvent.
  AffineResolvent(const Operator<T>& op, const T& gamma) : op_(&op), gamma_(gamma) {
    if (const std::string_view name = op.template name_of<terms::general>(); !name.empty()) {
      throw MissingCapability(std::string(name) + " is not affine");
    }
    const T diagonal = T(1) + gamma * op.shift;
    if (op.matrix.size() == 0 && ScalarTraits<T>::certainly_less(T(0), diagonal)) {
      shrink_ = T(1) / diagonal;
      if (op.loss) gain_ = gamma / (diagonal + gamma * op.loss->squared_norm());
      return;
    }
    Matrix<T> system = Matrix<T>::Identity(op.dimension, op.dimension);
    add_linear_part(op, gamma, system);
    // An inverse that is found row by row multiplies as accurately as a solve. One that is found
    // column by column can lose the square of the condition number.
    const auto lu = Lu<T>::factor(system.transpose());
    if (!lu) throw_singular_resolvent();
    inverse_ = lu->inverse().transpose();
    at_zero_ = product<T>(inverse_, constant_part(op) * -gamma);
  }

  /// x must not be z.
  void apply(const Vector<T>& z, Vector<T>& x) const {
    if (inverse_.size() != 0) {
      x = at_zero_;
      add_product(inverse_, z, x);
      return;
    }
    x = z;
    if (op_->offset.size() != 0) x -= op_->offset * gamma_;
    x *= shrink_;
    if (op_->loss) op_->loss->add_features(gain_ * (op_->loss->label - op_->loss->predict(x)), x);
  }

 private:
  const Operator<T>* op_;
  T gamma_;
  T shrink_ = T(0);
  T gain_ = T(0);
  Matrix<T> inverse_;
  Vector<T> at_zero_;
};

}  // namespace proxcheck
