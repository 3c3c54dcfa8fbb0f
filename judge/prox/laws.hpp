#pragma once

#include "judge/prox/trial.hpp"

namespace proxcheck::prox {

/// Their names, for a result.
std::vector<std::string> laws_for(const Request& request);

/// Holds a function without a term to what every prox must satisfy. There is a trial for each
/// question, which fails if a law fails at its point.
std::vector<Trial> tried_by_laws(const Request& request, const std::vector<Question>& questions,
                                 const Subject& subject);

}  // namespace proxcheck::prox
