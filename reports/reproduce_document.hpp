#pragma once

#include "queries/experiments/result.hpp"
#include "reports/document.hpp"

namespace proxcheck {

Document document_of(const Reproduction& result);

}  // namespace proxcheck
