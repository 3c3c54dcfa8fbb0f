#pragma once

#include <exception>

namespace proxcheck::cli {

bool is_out_of_memory(const std::exception& error);

/// Says so and ends the program as for bad input, from any thread, and allocating nothing.
[[noreturn]] void end_out_of_memory();

/// Leads there wherever std::bad_alloc cannot reach main: GMP, MPFR and FLINT would abort.
void catch_out_of_memory();

}  // namespace proxcheck::cli
