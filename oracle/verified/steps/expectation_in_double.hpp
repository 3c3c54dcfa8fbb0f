#pragma once

#include "oracle/expectation/expectation.hpp"

namespace proxcheck::verified {

/// The expectations of a method that has a tape: at every step for affine operators, and at the
/// first for data rows with any loss and no 1-norm. For anything else it returns false at once.
bool expect_in_double(const ExpectationQuery& query, const MomentObserver& observe);

}  // namespace proxcheck::verified
