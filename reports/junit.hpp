#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "oracle/verdict.hpp"

namespace proxcheck {

/// `violated` is a failure, `undecided` an error, and `not_applicable` a skipped test.
struct JunitCase {
  std::string group;
  std::string name;
  Verdict standing;
  std::string message{};
  double seconds = 0;
};

/// If nothing passed, a case is added that says so, since CI systems pass a suite of skipped tests.
/// `seconds` is the time of the whole, by default the sum.
std::string junit_xml(std::string_view suite, std::vector<JunitCase> cases,
                      std::optional<double> seconds = {});

}  // namespace proxcheck
