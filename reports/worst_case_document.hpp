#pragma once

#include "queries/worst_case/recheck.hpp"
#include "queries/worst_case/sweep.hpp"
#include "reports/document.hpp"

namespace proxcheck {

Document document_of(const worst_case::Answer& answer);
Document document_of(const std::vector<worst_case::Sweep>& sweeps);
Document document_of(const worst_case::Rechecked& rechecked);

}  // namespace proxcheck
