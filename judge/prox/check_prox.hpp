#pragma once

#include "judge/prox/trial.hpp"

namespace proxcheck::prox {

/// Asks, judges, and shrinks what fails.
Findings check_prox(const Request& request, const std::vector<Question>& questions,
                    const Subject& subject);

/// Judges answers that were saved. With `is_coarse` they have too few digits to be told from wrong
/// ones, so only those that need no allowance for printing pass.
Findings check_saved(const Request& request, const std::vector<Question>& questions,
                     const std::vector<Response>& responses, bool is_coarse);

}  // namespace proxcheck::prox
