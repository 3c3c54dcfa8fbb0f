#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "judge/request.hpp"
#include "judge/steps/wide.hpp"
#include "src/multiprecision/trace.hpp"

namespace proxcheck::judge {

/// With fewer digits than this, a number is taken as exact or not judged at all.
constexpr int kLeastDigits = 5;

/// One printed precision for a whole file, since `2.0` in a 17-digit log is not 2 ± 0.05. A format
/// keeps either so many digits or so many places, and the coarser of the two readings covers both.
struct Printing {
  std::optional<int> digits{};  ///< the most in any cell; empty if printing lost nothing
  int finest_place = 0;
  bool fixed_gamma = false;  ///< the step sizes seem cut off at that place too
  /// Present if the step sizes vary, and seem rounded to fewer digits than x.
  std::optional<int> gamma_digits{};
  int gamma_place = 0;

  /// How far the program's number may be from this cell.
  [[nodiscard]] Wide radius(const LoggedNumber& cell) const;
  [[nodiscard]] Wide gamma_radius(Wide gamma) const;
};

/// What one reading of the trace shows, before any step is recomputed.
struct Survey {
  std::uint64_t rows = 0;
  std::uint64_t last_k = 0;
  std::uint64_t logged_steps = 0;  ///< rows after the start that give x
  Index width = 0;                 ///< coordinates in such a row
  Wide scale = 0;                  ///< the largest finite norm of an iterate
  Printing printing{};
  bool looks_binary32 = true;

  bool has_start = false;
  bool has_gaps = false;  ///< an iterate is missing before the last one that is logged
  bool lacks_rows = false;
  bool lacks_indices = false;
  bool lacks_coins = false;
  bool has_index_zero = false;
  bool has_index_n = false;
  bool overrules_gamma = false;             ///< no row has the stated step size
  std::optional<Rational> largest_gamma{};  ///< in the rows
};

/// Throws an InputError for a row that no reading of the problem allows.
Survey survey_trace(const CheckRequest& request, TraceSource& trace);

}  // namespace proxcheck::judge
