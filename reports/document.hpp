#pragma once

#include <string>

#include "oracle/verdict.hpp"
#include "reports/json.hpp"

namespace proxcheck {

/// One command's result, ready to be shown.
struct Document {
  Verdict verdict;
  Json json;
  std::string text;  ///< for the terminal
};

}  // namespace proxcheck
