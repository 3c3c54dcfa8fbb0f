#pragma once

#include "src/terms/term.hpp"

namespace proxcheck {

/// weight·∂‖x − center‖₁, with weight ≥ 0. An empty center is zero.
template <class T>
struct AbsTerm {
  static constexpr std::string_view kName = "an abs term";
  static constexpr terms::Capabilities kCan{.staircase = true, .rational = true};

  T weight = T(0);
  Vector<T> center{};

  [[nodiscard]] T center_at(Index j) const { return center.size() == 0 ? T(0) : center[j]; }

  [[nodiscard]] bool has_center_of(const AbsTerm& other, Index dimension) const {
    for (Index j = 0; j < dimension; ++j) {
      if (center_at(j) != other.center_at(j)) return false;
    }
    return true;
  }

  void add_element(const Vector<T>& x, Vector<T>& out) const {
    for (Index j = 0; j < x.size(); ++j) {
      const T gap = x[j] - center_at(j);
      out[j] += weight * (ScalarTraits<T>::indicator(gap) - ScalarTraits<T>::indicator(-gap));
    }
  }

  /// Whether every coordinate has the same knots.
  [[nodiscard]] bool is_alike() const { return center.size() == 0; }

  template <class Visit>
  void for_each_knot(Index j, Visit&& visit) const {
    visit(terms::Knot<T>{center_at(j), weight});
  }
};

}  // namespace proxcheck
