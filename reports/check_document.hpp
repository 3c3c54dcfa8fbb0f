#pragma once

#include <string>

#include <proxcheck/oracle/judge/result.hpp>
#include <proxcheck/reports/document.hpp>

namespace proxcheck {

Document document_of(const CheckResult& result, const std::string& trace_name);

}  // namespace proxcheck
