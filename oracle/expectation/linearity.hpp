#pragma once

#include "oracle/expectation/process.hpp"

namespace proxcheck {

/// Throws Unestablished, with the reason, unless on affine operators each draw moves x and w by one
/// affine map, the same at every step. Moments by recursion and certificates rest on this.
///
/// A scheme has that by its form, unless it depends on k. Any other step is run on unknowns, for
/// every draw and for all that its spare registers can hold, which proves it for this n, d and γ.
void require_linear(const Setup& setup);

/// Would `require_linear` pass?
bool is_shown_linear(const Setup& setup);

}  // namespace proxcheck
