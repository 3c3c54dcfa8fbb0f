#pragma once

#include <string>
#include <string_view>

#include "oracle/verdict.hpp"

namespace proxcheck::cli {

constexpr int kBadInput = 2;

constexpr int exit_code(Verdict verdict) {
  if (verdict == Verdict::holds) return 0;
  return verdict == Verdict::violated ? 1 : 3;
}

/// An InputError if standard output is closed.
void require_open_output();

bool output_is_a_terminal();

/// To standard output. A failed write is an InputError, here or at the flush.
void print(std::string_view text);
void flush_output();

/// Text for a person: control characters are escaped, and on a terminal verdicts get their colour.
void print_for_reader(std::string_view text);

/// One line to standard error, after the program's name.
void notice(const std::string& message);

}  // namespace proxcheck::cli
