#pragma once

#include <string>

#include <proxcheck/properties/vectors/conformance.hpp>
#include <proxcheck/reports/document.hpp>

namespace proxcheck {

Document document_of(const ConformResult& result);

/// One test for each case, and a failed one if the program broke the protocol.
std::string junit_of(const ConformResult& result);

}  // namespace proxcheck
