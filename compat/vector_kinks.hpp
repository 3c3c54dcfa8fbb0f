#pragma once

#include "judge/vectors/kinks.hpp"

// Release 0.1 named these after the terms that they were for.
namespace proxcheck::vectors {

template <class T>
void add_abs_gaps(const Operator<T>& op, const Vector<T>& x, std::vector<T>& gaps) {
  for (const auto& term : op.abs) {
    add_knot_gaps<T>({.dimension = op.dimension, .abs = {term}}, x, false, gaps);
  }
}

template <class T>
void add_hinge_gap(const Operator<T>& op, const Vector<T>& x, std::vector<T>& gaps) {
  add_ridge_gap(op, x, gaps);
}

template <class T>
void add_box_gaps(const Operator<T>& op, const Vector<T>& x, std::vector<T>& gaps) {
  add_knot_gaps(op, x, true, gaps);
}

template <class T>
void clamp_to_box(const Operator<T>& op, Vector<T>& x) {
  confine_to_domain(op, x);
}

}  // namespace proxcheck::vectors
