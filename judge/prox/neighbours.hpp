#pragma once

#include "judge/prox/trial.hpp"

namespace proxcheck::prox {

/// A nearby function whose prox gives every answer, the right ones and the wrong ones.
std::optional<Neighbour> neighbour_of(const Request& request, const std::vector<Trial>& trials);

}  // namespace proxcheck::prox
