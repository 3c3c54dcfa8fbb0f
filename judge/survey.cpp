#include "judge/survey.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include <fmt/format.h>

namespace proxcheck::judge {
namespace {

/// Half a unit in the place of 10^place.
Wide half_unit(int place) {
  constexpr int kReach = 400;
  static const auto kTable = [] {
    std::array<Wide, 2 * kReach + 1> table{};
    for (int p = -kReach; p <= kReach; ++p) at(table, p + kReach) = std::pow(Wide(10), p) / 2;
    return table;
  }();
  return at(kTable, std::clamp(place, -kReach, kReach) + kReach);
}

bool may_be_binary32(const LoggedNumber& cell) {
  const double size = std::abs(cell.value);
  if (size > std::numeric_limits<float>::max()) return false;
  const double miss = std::abs(static_cast<float>(size) - size);
  return cell.exact ? miss == 0 : miss <= half_unit(cell.last_place) + size * 0x1p-52;
}

/// Python writes a rounded 1.23457e6 as 1234570.0, whose zeros say nothing.
int telling_digits(const LoggedNumber& cell) {
  if (cell.last_place != -1 || cell.value == 0) return cell.digits;
  int digits = cell.digits;
  for (double unit = 1; std::fmod(cell.value, unit) == 0; unit *= 10) --digits;
  return std::max(digits, 1);
}

/// With so many digits, printing has lost no more than a double's own rounding does.
constexpr int kFullDigits = 16;

int shortest_digits(const Rational& x) {
  std::array<char, 32> text{};
  char* const end =
      std::to_chars(text.begin(), text.end(), round_to<double>(x), std::chars_format::scientific)
          .ptr;
  const auto length = static_cast<int>(std::find(text.begin(), end, 'e') - text.begin());
  return std::max(length - 1, 1);  // without the point
}

class Surveyor {
 public:
  Surveyor(const CheckRequest& request, const TraceSource& trace)
      : request_(request), trace_(trace), operators_(request.instance.problem->size()) {}

  void read(const TraceRow& row) {
    ++survey_.rows;
    if (row.k > 0) read_draw(row);
    if (!row.x.empty()) read_iterate(row);
    survey_.last_k = row.k;
  }

  Survey finish() {
    Printing& printing = survey_.printing;
    // Among fractions, a whole number is one of them.
    if (digits_ > 0 && !(saw_exact_ && finest_place_ >= 0)) {
      printing = {digits_, finest_place_, gamma_place_ >= finest_place_ && finest_place_ <= -5};
    }
    const bool seems_rounded = gamma_varies_ && !gamma_is_binary_ && gamma_digits_ >= kLeastDigits;
    if (seems_rounded &&
        gamma_digits_ < std::min(printing.digits.value_or(kFullDigits), kFullDigits)) {
      printing.gamma_digits = gamma_digits_;
      printing.gamma_place = gamma_place_;
    }
    survey_.overrules_gamma =
        survey_.largest_gamma && request_.instance.run.gamma && !has_stated_gamma_;
    return survey_;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(trace_.place() + ": " + cause);
  }

  void read_draw(const TraceRow& row) {
    survey_.lacks_rows |= row.k != survey_.last_k + 1;
    survey_.lacks_indices |= !row.index && operators_ > 1;
    survey_.lacks_coins |= !row.coin;
    if (row.index) read_index(*row.index);
    if (row.gamma) {
      read_gamma(*row.gamma);
    } else if (!request_.instance.run.gamma) {
      fail("no step size is known; give --gamma, run.gamma or a gamma column");
    }
  }

  void read_index(std::size_t index) {
    survey_.has_index_zero |= index == 0;
    survey_.has_index_n |= index == operators_;
    if (index == 0 && request_.accepted.contains(Convention::one_based_index)) {
      fail("the index is 0, but --one-based says that indices count from 1");
    }
    if (index > operators_ || (survey_.has_index_zero && survey_.has_index_n)) {
      fail(fmt::format("the index {} is out of range: the problem's operators are 0 to {}",
                       std::max(index, operators_), operators_ - 1));
    }
  }

  void read_gamma(const Rational& gamma) {
    if (gamma == survey_.largest_gamma) return;
    gamma_varies_ = survey_.largest_gamma.has_value();
    gamma_is_binary_ = gamma_is_binary_ && (denominator(gamma) & (denominator(gamma) - 1)) == 0;
    if (gamma_digits_ < kFullDigits)
      gamma_digits_ = std::max(gamma_digits_, shortest_digits(gamma));
    if (const auto& stated = request_.instance.run.gamma; stated && !has_stated_gamma_) {
      has_stated_gamma_ = abs(gamma - *stated) * 1000 <= gamma;
    }
    if (!survey_.largest_gamma || gamma > *survey_.largest_gamma) survey_.largest_gamma = gamma;
    constexpr int kFinestFixedPlace = -20;
    while (gamma_place_ >= kFinestFixedPlace && gamma_unit_ % denominator(gamma) != 0) {
      gamma_unit_ *= 10;
      --gamma_place_;
    }
  }

  void read_iterate(const TraceRow& row) {
    if (survey_.width == 0) survey_.width = std::ssize(row.x);
    if (std::ssize(row.x) != survey_.width) {
      fail(fmt::format("x has {} coordinates, but {} earlier", row.x.size(), survey_.width));
    }
    Wide norm2 = 0;
    for (const LoggedNumber& cell : row.x) {
      if (!std::isfinite(cell.value)) continue;
      norm2 += Wide(cell.value) * cell.value;
      // The start is often written apart from the loop, in another format.
      if (row.k > 0) read_cell(cell);
    }
    survey_.scale = std::max(survey_.scale, std::sqrt(norm2));
    survey_.has_start |= row.k == 0;
    survey_.has_gaps |= row.k > last_logged_ + 1;
    survey_.logged_steps += row.k > 0 ? 1 : 0;
    last_logged_ = row.k;
  }

  void read_cell(const LoggedNumber& cell) {
    survey_.looks_binary32 = survey_.looks_binary32 && may_be_binary32(cell);
    saw_exact_ |= cell.exact;
    if (cell.exact) return;
    if (cell.digits > digits_) digits_ = std::max(digits_, telling_digits(cell));
    finest_place_ = std::min(finest_place_, cell.last_place);
  }

  const CheckRequest& request_;
  const TraceSource& trace_;
  std::size_t operators_;
  Survey survey_;
  std::uint64_t last_logged_ = 0;
  bool saw_exact_ = false;
  int digits_ = 0;
  int finest_place_ = std::numeric_limits<int>::max();
  int gamma_place_ = 0;
  Integer gamma_unit_ = 1;
  int gamma_digits_ = 0;
  bool gamma_varies_ = false;
  bool gamma_is_binary_ = true;
  bool has_stated_gamma_ = false;
};

}  // namespace

Wide Printing::radius(const LoggedNumber& cell) const {
  if (!digits || cell.exact) return 0;
  if (cell.value == 0) return half_unit(finest_place);
  return half_unit(std::max(finest_place, cell.last_place + cell.digits - *digits));
}

Wide Printing::gamma_radius(Wide gamma) const {
  if (gamma_digits) return std::max(gamma * half_unit(1 - *gamma_digits), half_unit(gamma_place));
  if (!digits) return 0;
  return std::max(gamma * half_unit(1 - *digits), fixed_gamma ? half_unit(finest_place) : 0);
}

Survey survey_trace(const CheckRequest& request, TraceSource& trace) {
  Surveyor surveyor(request, trace);
  trace.rewind();
  for (TraceRow row; trace.next(row);) surveyor.read(row);
  return surveyor.finish();
}

}  // namespace proxcheck::judge
