#pragma once

#include <functional>

#include "src/terms/catalogue/description.hpp"

namespace proxcheck::terms {

/// Somebody's random choices.
struct Draws {
  std::function<Rational()> positive;
  std::function<std::size_t(std::size_t)> below;  ///< one of 0, ..., n − 1
};

/// The term with drawn values for the named keys. With `each_own`, a key that can differ between
/// coordinates does. Empty if these values do not fit each other or the dimension.
std::optional<Description> with_drawn_keys(Description term, const std::vector<std::string>& names,
                                           std::size_t dimension, bool each_own,
                                           const Draws& draws);

/// The same for a kind's own keys, and its weight unless that changes nothing.
std::optional<Description> drawn_term(const Kind& kind, std::size_t dimension, bool each_own,
                                      const Draws& draws);

/// A plain member of the kind, in 4 dimensions.
Description example_of(const Kind& kind);
constexpr std::size_t kExampleDimension = 4;

}  // namespace proxcheck::terms
