#pragma once

#include <chrono>

#include "judge/prox/trial.hpp"
#include "requests/arguments.hpp"
#include "requests/host.hpp"

// A proximal operator is asked in lines of JSON, and answers each with one. See docs/prox.md.
namespace proxcheck::requests {

prox::Subject subject_of(Responder responder);

/// The program is started anew for each batch of questions.
prox::Subject subject_of(std::vector<std::string> command, std::chrono::duration<double> patience,
                         Host& host);

}  // namespace proxcheck::requests
