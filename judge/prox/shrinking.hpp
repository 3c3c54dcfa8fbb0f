#pragma once

#include "judge/prox/trial.hpp"

namespace proxcheck::prox {

/// Fewer coordinates first, and then rounder numbers.
bool is_simpler(const Question& a, const Question& b);

/// A trial with the same fault that is as simple as a greedy search can make it.
Trial shrunk(const Request& request, Trial failed, const Subject& subject);

}  // namespace proxcheck::prox
