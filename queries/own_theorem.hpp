#pragma once

#include "queries/certify.hpp"
#include "queries/expect.hpp"
#include "src/schemes/theorem.hpp"

// `certify` and `expect` for a user's method. Without a theorem, V is the sum of its registers'
// squared distances, and there is a claim only if a factor is given.
namespace proxcheck {

CertifyResult certify_own(const Theorem* stated, const Analysis& analysis, const Instance& instance,
                          const std::optional<Rational>& own_factor = {});

ExpectResult expect_own(const Theorem* stated, const Analysis& analysis, const Instance& instance,
                        std::uint64_t steps, const std::optional<Rational>& own_factor = {});

}  // namespace proxcheck
