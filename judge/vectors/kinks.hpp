#pragma once

#include <vector>

#include "src/operators/operator.hpp"

// Signed distances from x to an operator's kinks, scaled so that moving each coordinate by at most
// e changes a distance by at most e.
namespace proxcheck::vectors {

template <class T>
void add_abs_gaps(const Operator<T>& op, const Vector<T>& x, std::vector<T>& gaps) {
  for (const auto& term : op.abs) {
    for (Index j = 0; j < op.dimension; ++j) gaps.push_back(x[j] - term.center_at(j));
  }
}

template <class T>
void add_hinge_gap(const Operator<T>& op, const Vector<T>& x, std::vector<T>& gaps) {
  if (!op.has_loss(LossKind::hinge)) return;
  T reach(0);
  for (const auto& feature : op.loss->features) reach += abs(feature.value * op.loss->label);
  if (!ScalarTraits<T>::certainly_less(T(0), reach)) return;  // the loss is constant
  gaps.push_back((op.loss->label * op.loss->predict(x) - 1) / reach);
}

template <class T>
void add_box_gaps(const Operator<T>& op, const Vector<T>& x, std::vector<T>& gaps) {
  for (Index j = 0; j < std::ssize(op.box); ++j) {
    const auto& [lower, upper] = at(op.box, j);
    if (lower) gaps.push_back(x[j] - *lower);
    if (upper) gaps.push_back(x[j] - *upper);
  }
}

template <class T>
void clamp_to_box(const Operator<T>& op, Vector<T>& x) {
  for (Index j = 0; j < std::ssize(op.box); ++j) {
    const auto& [lower, upper] = at(op.box, j);
    if (lower && x[j] < *lower) x[j] = *lower;
    if (upper && x[j] > *upper) x[j] = *upper;
  }
}

}  // namespace proxcheck::vectors
