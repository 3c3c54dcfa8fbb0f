#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "requests/host.hpp"

namespace proxcheck::cli {

/// Starts the command once and collects its answers, waiting at most `patience` for each. Cases are
/// sent without waiting for answers, so a program may buffer its input or its output.
Transcript question_program(const std::vector<std::string>& command,
                            const std::vector<ReferenceVector>& suite,
                            std::chrono::duration<double> patience, requests::Host& host);

}  // namespace proxcheck::cli
