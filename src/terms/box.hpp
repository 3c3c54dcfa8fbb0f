#pragma once

#include <vector>

#include "src/terms/term.hpp"

namespace proxcheck::terms {

/// The normal cone of a box.
template <class T>
struct Box {
  static constexpr std::string_view kName = "a box";
  static constexpr Capabilities kCan{.staircase = true, .constraint = true, .rational = true};

  const std::vector<Bounds<T>>& sides;

  void add_element(const Vector<T>& /*x*/, Vector<T>& /*out*/) const {}

  [[nodiscard]] bool is_alike() const { return false; }

  template <class Visit>
  void for_each_knot(Index j, Visit&& visit) const {
    const auto& [lower, upper] = at(sides, j);
    if (lower) visit(Knot<T>{.position = *lower, .wall = -1});
    if (upper) visit(Knot<T>{.position = *upper, .wall = 1});
  }
};

}  // namespace proxcheck::terms
