#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "src/operators/operator.hpp"

namespace proxcheck {

/// For numbers that are exact, which is all that a problem has.
template <class T>
bool is_same_number(const T& a, const T& b) {
  if constexpr (requires { a.is_exact(); }) {
    return (a - b).is_zero();
  } else {
    return a == b;
  }
}

namespace splitting {

template <class T>
bool is_same(const std::optional<T>& a, const std::optional<T>& b) {
  return a && b ? is_same_number(*a, *b) : a.has_value() == b.has_value();
}

template <class T>
bool is_same(const AbsTerm<T>& a, const AbsTerm<T>& b) {
  for (Index j = 0; j < std::max(a.center.size(), b.center.size()); ++j) {
    if (!is_same_number(a.center_at(j), b.center_at(j))) return false;
  }
  return is_same_number(a.weight, b.weight);
}

template <class T>
bool is_same(const std::vector<Bounds<T>>& a, const std::vector<Bounds<T>>& b) {
  return std::ranges::equal(a, b, [](const Bounds<T>& u, const Bounds<T>& v) {
    return is_same(u.lower, v.lower) && is_same(u.upper, v.upper);
  });
}

template <class T>
bool is_same(const Loss<T>& a, const Loss<T>& b) {
  return a.kind == b.kind && is_same_number(a.label, b.label) &&
         std::ranges::equal(a.features, b.features, [](const Feature<T>& u, const Feature<T>& v) {
           return u.column == v.column && is_same_number(u.value, v.value);
         });
}

template <class T>
bool is_same(const terms::Listed<T>& a, const terms::Listed<T>& b) {
  return a == b;
}

/// Moves to `shared` each term that is wanted and that every operator lists.
template <class T, class List, class Wanted>
void move_shared(std::vector<Operator<T>>& operators, List Operator<T>::*list, Operator<T>& shared,
                 Wanted wanted) {
  for (const auto& term : List(operators.front().*list)) {
    const auto find_in = [&](Operator<T>& op) {
      return std::ranges::find_if(op.*list, [&](const auto& own) { return is_same(own, term); });
    };
    const auto lacks_it = [&](Operator<T>& op) { return find_in(op) == (op.*list).end(); };
    if (!wanted(term) || std::ranges::any_of(operators, lacks_it)) continue;
    for (Operator<T>& op : operators) (op.*list).erase(find_in(op));
    (shared.*list).push_back(term);
  }
}

}  // namespace splitting

/// Takes the set-valued terms that all the operators share out of them, and returns their sum.
template <class T>
Operator<T> take_shared_terms(std::vector<Operator<T>>& operators) {
  using splitting::is_same;
  Operator<T> shared{.dimension = operators.front().dimension};
  splitting::move_shared(operators, &Operator<T>::abs, shared, [](const auto&) { return true; });
  splitting::move_shared(operators, &Operator<T>::terms, shared, [](const auto& listed) {
    return terms::set_valued(terms::capabilities_of(listed));
  });
  const Operator<T> first = operators.front();
  const bool one_box =
      std::ranges::all_of(operators, [&](const auto& op) { return is_same(op.box, first.box); });
  const bool one_ridge =
      first.template has<terms::ridge>() && std::ranges::all_of(operators, [&](const auto& op) {
        return op.loss && is_same(*op.loss, *first.loss);
      });
  for (Operator<T>& op : operators) {
    if (one_box) shared.box = std::exchange(op.box, {});
    if (one_ridge) shared.loss = std::exchange(op.loss, {});
  }
  return shared;
}

}  // namespace proxcheck
