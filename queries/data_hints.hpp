#pragma once

#include <string>
#include <vector>

#include "src/multiprecision/instance.hpp"

namespace proxcheck {

/// Sentences on what keeps the rows of a data file from good steps: features on very different
/// scales, or no penalty. They are advice, and rest on no proof.
std::vector<std::string> hints_on_data(const Problem& problem);

}  // namespace proxcheck
