#pragma once

#include "properties/verify_result.hpp"
#include "reports/document.hpp"

namespace proxcheck {

inline constexpr const char* kVerifyFormat = "proxcheck-verify/1";

/// `with_regimes` adds each claim's cases by regime to the text. The JSON always has them.
Document document_of(const VerifyResult& result, bool with_regimes = false);

/// One test case for each claim and mutant.
std::string junit_of(const VerifyResult& result);

}  // namespace proxcheck
