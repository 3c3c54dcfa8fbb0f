#pragma once

#include <proxcheck/properties/experiments/result.hpp>
#include <proxcheck/reports/document.hpp>

namespace proxcheck {

Document document_of(const Reproduction& result);

}  // namespace proxcheck
