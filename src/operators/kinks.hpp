#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "src/operators/operator.hpp"

// Where an operator is set-valued: on a knot of one coordinate, on the ridge of a loss, or on the
// smooth wall of its domain.
namespace proxcheck {

template <class T, class Visit>
void for_each_knot(const Operator<T>& op, Index j, Visit&& visit) {
  op.template for_each<terms::staircase>([&](const auto& term) { term.for_each_knot(j, visit); });
}

/// Whether every coordinate has the same knots.
template <class T>
bool has_alike_knots(const Operator<T>& op) {
  bool alike = true;
  op.template for_each<terms::staircase>([&](const auto& term) { alike &= term.is_alike(); });
  return alike;
}

/// The position and weight of each knot of coordinate j that is no wall.
template <class T>
std::vector<std::pair<T, T>> jumps_along(const Operator<T>& op, Index j) {
  std::vector<std::pair<T, T>> jumps;
  for_each_knot(op, j, [&jumps](const terms::Knot<T>& knot) {
    if (knot.wall == 0) jumps.emplace_back(knot.position, knot.weight);
  });
  return jumps;
}

template <class T>
bool same_jumps(const Operator<T>& a, const Operator<T>& b) {
  const Index coordinates = has_alike_knots(a) && has_alike_knots(b) ? 1 : a.dimension;
  for (Index j = 0; j < coordinates; ++j) {
    if (!std::ranges::is_permutation(jumps_along(a, j), jumps_along(b, j))) return false;
  }
  return true;
}

/// Narrows an interval to the walls of coordinate j.
template <class T>
void narrow_to_walls(const Operator<T>& op, Index j, Bounds<T>& side) {
  for_each_knot(op, j, [&side](const terms::Knot<T>& knot) {
    const T& end = knot.position;
    if (knot.wall < 0) side.lower = std::max(end, side.lower.value_or(end));
    if (knot.wall > 0) side.upper = std::min(end, side.upper.value_or(end));
  });
}

template <class T>
Bounds<T> walls_along(const Operator<T>& op, Index j) {
  Bounds<T> side;
  narrow_to_walls(op, j, side);
  return side;
}

/// Moves x into each constraint in turn.
template <class T>
void confine_to_domain(const Operator<T>& op, Vector<T>& x) {
  op.template for_each<terms::constraint>([&x]<class Term>(const Term& term) {
    if constexpr (Term::kCan.staircase) {
      for (Index j = 0; j < x.size(); ++j) {
        term.for_each_knot(j, [&](const terms::Knot<T>& knot) {
          if (knot.excludes(x[j])) x[j] = knot.position;
        });
      }
    } else {
      term.confine(x);
    }
  });
}

template <terms::Class kClass, class T>
std::vector<terms::Listed<T>> listed_terms(const Operator<T>& op) {
  std::vector<terms::Listed<T>> chosen = op.terms;
  std::erase_if(chosen, [](const auto& term) { return !kClass(terms::capabilities_of(term)); });
  return chosen;
}

template <terms::Class kClass, class T>
bool same_listed_terms(const Operator<T>& a, const Operator<T>& b) {
  return std::ranges::is_permutation(listed_terms<kClass>(a), listed_terms<kClass>(b));
}

template <class T>
bool same_domain(const Operator<T>& a, const Operator<T>& b) {
  if (!a.template has<terms::constraint>() && !b.template has<terms::constraint>()) return true;
  for (Index j = 0; j < a.dimension; ++j) {
    if (walls_along(a, j) != walls_along(b, j)) return false;
  }
  return same_listed_terms<terms::wall>(a, b);
}

/// The kink of a loss, where margin(x) = 1. On it the loss's values are −θ·normal, for θ in [0, 1].
template <class T>
struct Ridge {
  const Loss<T>* loss;
  const T* scale;

  [[nodiscard]] T margin(const Vector<T>& x) const { return *scale * loss->predict(x); }

  /// The gradient of the margin.
  [[nodiscard]] Vector<T> normal(Index dimension) const {
    return loss->dense_features(dimension) * *scale;
  }

  [[nodiscard]] std::vector<Feature<T>> sparse_normal(const T& factor) const {
    std::vector<Feature<T>> entries = loss->features;
    for (Feature<T>& entry : entries) entry.value *= *scale * factor;
    return entries;
  }
};

template <class T>
std::optional<Ridge<T>> ridge_of(const Operator<T>& op) {
  std::optional<Ridge<T>> ridge;
  op.template for_each<terms::ridge>([&ridge](const auto& term) {
    ridge = Ridge<T>{&term.loss, &term.kink_scale(term.loss.label)};
  });
  return ridge;
}

/// For code that must know every kink.
template <class T>
void require_known_kinks(const Operator<T>& op) {
  const std::string_view name = op.template name_of<terms::opaque>();
  if (!name.empty())
    throw MissingCapability(std::string(name) + " does not say where its kinks are");
}

}  // namespace proxcheck
