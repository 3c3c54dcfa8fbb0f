#pragma once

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
};

/// If nothing passed, a case is added that says so, since CI systems pass a suite of skipped tests.
std::string junit_xml(std::string_view suite, std::vector<JunitCase> cases);

/// Text that stays text in XML, HTML and SVG, attributes included.
std::string markup_escaped(std::string_view text);

}  // namespace proxcheck
