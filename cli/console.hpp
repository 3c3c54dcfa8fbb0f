#pragma once

#include <chrono>
#include <cstdint>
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

/// To standard output. A failed write is an InputError, here or at the flush.
void print(std::string_view text);
void flush_output();

/// Text for a person: control characters are escaped, and on a terminal verdicts get their colour.
void print_for_reader(std::string_view text);

/// One line to standard error, after the program's name.
void notice(const std::string& message);

/// A bar on standard error, if that is a terminal and the work takes more than a moment.
class ProgressBar {
 public:
  ProgressBar() = default;
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { clear(); }

  void update(std::uint64_t done, std::uint64_t total);
  void clear();

 private:
  std::chrono::steady_clock::time_point last_drawn_ = std::chrono::steady_clock::now();
  bool visible_ = false;
};

}  // namespace proxcheck::cli
