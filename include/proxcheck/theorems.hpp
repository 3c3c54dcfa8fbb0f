#pragma once

// Checking a theorem, the paper's or your own. Link proxcheck::proxcheck.
//
//   record, SymbolicStep            a method of your own, as a Scheme; Method::of runs it
//   Bound, squared, deviation       a theorem about it: E V⁺ ≤ factor·V + noise
//   Catalogue, shipped_catalogue    methods, their bounds, and the claims that follow
//   verify                          claims on generated problems
//   certify, expect, analyze        one problem, exactly
//   document_of, report_files       a result as text, JSON and a report
#include "properties/builtin_problems.hpp"
#include "properties/own/claims.hpp"
#include "properties/verify.hpp"
#include "queries/analyze.hpp"
#include "queries/certify.hpp"
#include "queries/expect.hpp"
#include "reports/query_documents.hpp"
#include "reports/report.hpp"
#include "reports/verify_document.hpp"
#include "src/schemes/recorder.hpp"
