#pragma once

#include "queries/analyze.hpp"
#include "queries/certify.hpp"
#include "queries/expect.hpp"
#include "reports/document.hpp"

namespace proxcheck {

Document document_of(const AnalyzeResult& result);
Document document_of(const ExpectResult& result);
Document document_of(const CertifyResult& result);

}  // namespace proxcheck
