#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <vector>

#include "judge/survey.hpp"

namespace proxcheck::judge {

/// Half a unit in the place of 10^place.
Wide half_unit(int place);

/// The digits of a value without its trailing zeros, however it was printed or stored: a number
/// that was rounded and then written in full shows here as short as it is.
struct Digits {
  int count = 0;  ///< 0 for zero
  int last_place = 0;

  static Digits of(double value, bool as_float = false);
};

/// How uneven a reading takes the printing to be. The values are the digits or places that a row or
/// a column must reach to have a format of its own. One digit is never enough: 0.0, 2.0 and -0.5
/// are what a prox returns.
enum class Unevenness { none = 0, long_formats = kLeastDigits, short_formats = 2 };

/// The coarsest format that can have printed some numbers. A format keeps either so many digits or
/// so many places, and this covers both.
class Format {
 public:
  void observe(Digits digits);

  /// Zeros such as 0.00 show a format where there is nothing else.
  void observe_zero(int last_place) { zeros_place_ = std::min(zeros_place_, last_place); }

  [[nodiscard]] bool is_shown(Unevenness unevenness) const {
    return std::max(most_digits_, -place()) >= static_cast<int>(unevenness);
  }

  /// How far a number may have been from what this format made of it.
  [[nodiscard]] Wide radius(Digits digits) const;

 private:
  [[nodiscard]] int place() const { return most_digits_ == 0 ? zeros_place_ : finest_place_; }

  int most_digits_ = 0;
  int zeros_place_ = 0;
  int finest_place_ = std::numeric_limits<int>::max();
};

/// The widest ordinary reading of a log's digits. Its rows, its columns and its two notations may
/// each have a format of their own, and a long number is good only to its own last digit.
class UnevenPrinting {
 public:
  /// Reads the trace. If its numbers are floats, they may be doubles that were stored as such.
  UnevenPrinting(TraceSource& trace, bool holds_floats);

  void find_radii(const std::vector<LoggedNumber>& row, Unevenness unevenness,
                  WideVector& radius) const;
  [[nodiscard]] Wide gamma_radius(double gamma, Unevenness unevenness) const;

 private:
  bool holds_floats_;
  Format file_;
  Format gamma_;
  std::vector<std::array<Format, 2>> columns_;  ///< in plain and in scientific notation
};

/// Whether the number is the start of one within `slack` of `whole`, cut off after some digit.
bool may_be_cut_from(const LoggedNumber& cell, double whole, double slack);

}  // namespace proxcheck::judge
