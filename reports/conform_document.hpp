#pragma once

#include <string>

#include "judge/vectors/conformance.hpp"
#include "reports/document.hpp"

namespace proxcheck {

Document document_of(const ConformResult& result);

/// One test for each case, and a failed one if the program broke the protocol.
std::string junit_of(const ConformResult& result);

}  // namespace proxcheck
