#pragma once

#include <proxcheck/properties/queries/analyze.hpp>
#include <proxcheck/properties/queries/certify.hpp>
#include <proxcheck/properties/queries/expect.hpp>
#include <proxcheck/reports/document.hpp>

namespace proxcheck {

Document document_of(const AnalyzeResult& result);
Document document_of(const ExpectResult& result);
Document document_of(const CertifyResult& result);

}  // namespace proxcheck
