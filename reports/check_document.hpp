#pragma once

#include <string>

#include "judge/result.hpp"
#include "reports/document.hpp"

namespace proxcheck {

Document document_of(const CheckResult& result, const std::string& trace_name);

}  // namespace proxcheck
