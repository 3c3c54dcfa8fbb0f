#pragma once

namespace proxcheck {

/// GMP, MPFR and FLINT can neither report that memory ran out nor be left by an exception. From now
/// on they call `handler`, on any thread, and try once more. If that fails too, they abort.
void set_arithmetic_new_handler(void (*handler)());

}  // namespace proxcheck
