#pragma once

#include <gtest/gtest.h>

#include "properties/verify.hpp"
#include "reports/verify_document.hpp"

namespace proxcheck {

/// For EXPECT_TRUE: every claim gets its expected verdict. A failure prints the table of claims and
/// each shrunk witness, as a problem file.
inline ::testing::AssertionResult claims_hold(const Catalogue& catalogue,
                                              const VerifyOptions& options = {}) {
  const VerifyResult result = verify(catalogue, options);
  if (result.verdict() == Verdict::holds) return ::testing::AssertionSuccess();
  ::testing::AssertionResult failure = ::testing::AssertionFailure() << '\n'
                                                                     << document_of(result).text;
  for (const ClaimResult& claim : result.claims) {
    if (!claim.tally.witness || claim.expected != Verdict::holds) continue;
    failure << "\nThe witness against " << claim.id << ":\n"
            << json_text(instance_json(claim.tally.witness->instance));
  }
  return failure;
}

}  // namespace proxcheck
