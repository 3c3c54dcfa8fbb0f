#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "judge/request.hpp"
#include "judge/steps/wide.hpp"
#include "src/multiprecision/trace.hpp"

namespace proxcheck::judge {

/// A log passes only if it could have shown a fault of this share.
constexpr double kLeastFault = 0.01;

/// That share of a step which moves x by that share is in the fourth digit, and rounding must stay
/// below it. A log with fewer digits than this passes only if its numbers are exact.
constexpr int kLeastDigits = 5;

/// With so many digits, printing has lost no more than a double's own rounding does.
constexpr int kFullDigits = 16;

/// One printed precision for a whole file, since `2.0` in a 17-digit log is not 2 ± 0.05. A format
/// keeps either so many digits or so many places, and the coarser of the two readings covers both.
struct Printing {
  std::optional<int> digits{};  ///< the most in any cell; empty if printing lost nothing
  int finest_place = 0;
  bool fixed_gamma = false;  ///< the step sizes seem cut off at that place too
  /// Present if the step sizes vary, and seem rounded to fewer digits than x.
  std::optional<int> gamma_digits{};
  int gamma_place = 0;

  [[nodiscard]] bool is_full() const { return digits.value_or(kFullDigits) >= kFullDigits; }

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
  bool looks_binary32 = true;   ///< each number is a float, to the last digit printed
  bool may_be_binary32 = true;  ///< or would be, had it been rounded before it was printed
  bool shows_binary32 = false;  ///< doubles would hardly ever look so

  bool has_start = false;
  bool has_gaps = false;  ///< an iterate is missing before the last one that is logged
  bool lacks_rows = false;
  bool lacks_indices = false;
  bool lacks_coins = false;
  bool has_index_zero = false;
  bool has_index_n = false;
  bool gamma_varies = false;
  bool overrules_gamma = false;             ///< no row has the stated step size
  std::optional<Rational> largest_gamma{};  ///< in the rows

  /// The last iterate, if the rows after it are so many that another was due.
  std::optional<std::uint64_t> overdue{};
  /// A coordinate of the last row, if the file ends in it with no line end.
  std::optional<std::pair<std::size_t, LoggedNumber>> cut{};

  [[nodiscard]] bool is_short() const {
    return printing.digits.value_or(kLeastDigits) < kLeastDigits;
  }
};

/// Throws an InputError for a row that no reading of the problem allows.
Survey survey_trace(const CheckRequest& request, TraceSource& trace);

}  // namespace proxcheck::judge
