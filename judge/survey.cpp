#include "judge/survey.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include <fmt/format.h>

#include "judge/digits.hpp"
#include "judge/draws/index_tests.hpp"
#include "src/progress.hpp"
#include "src/schemes/binding.hpp"

namespace proxcheck::judge {
namespace {

double distance_to_float(double value) {
  const double size = std::abs(value);
  return size > std::numeric_limits<float>::max() ? HUGE_VAL
                                                  : std::abs(static_cast<float>(size) - size);
}

bool may_be_float(double value, Wide radius) {
  return distance_to_float(value) <= radius + std::abs(value) * 0x1p-52;
}

/// The chance that a double with these digits is as near to a float as their last place.
Wide chance_of_looking_float(double value, Digits digits) {
  const Wide spacing = ldexp(Wide(1), std::ilogb(value) + 1 - std::numeric_limits<float>::digits);
  return std::min(Wide(1), 2 * half_unit(digits.last_place) / spacing);
}

/// Python writes a rounded 1.23457e6 as 1234570.0, whose zeros say nothing.
int telling_digits(const LoggedNumber& cell) {
  if (cell.last_place != -1 || cell.value == 0) return cell.digits;
  int digits = cell.digits;
  for (double unit = 1; std::fmod(cell.value, unit) == 0; unit *= 10) --digits;
  return std::max(digits, 1);
}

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
      : request_(request), trace_(trace), operators_(request.instance.problem->size()) {
    const RunSettings& run = request.instance.run;
    if (!run.method) return;
    const Scheme& scheme = stated_scheme(run);
    draws_index_ = scheme.sampling != Sampling::none;
    batch_size_ = batch_size(request.instance, scheme.shape());
    const bool is_open =
        !run.batch && !scheme.batch.is_number() && !scheme.batch.mentions(symbol::kOperators);
    if (scheme.sampling == Sampling::batch && is_open) batch_size_.reset();
  }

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
      printing = {digits_, finest_place_,
                  gamma_place_ >= finest_place_ && finest_place_ <= -kLeastDigits};
    }
    const bool seems_rounded =
        survey_.gamma_varies && !gamma_is_binary_ && gamma_digits_ >= kLeastDigits;
    if (seems_rounded &&
        gamma_digits_ < std::min(printing.digits.value_or(kFullDigits), kFullDigits)) {
      printing.gamma_digits = gamma_digits_;
      printing.gamma_place = gamma_place_;
    }
    survey_.shows_binary32 = survey_.looks_binary32 && chance_of_floats_ <= kFalseAlarmRate;
    if (last_logged_ > 0 && survey_.last_k - last_logged_ >= last_gap_)
      survey_.overdue = last_logged_;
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
    survey_.lacks_coins |= !row.coin;
    if (draws_index_) {
      survey_.lacks_indices |= !row.index && row.batch.empty() && operators_ > 1;
      if (row.index) read_index(*row.index);
      if (row.index || !row.batch.empty()) read_batch(row.batch);
    }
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

  void read_batch(const std::vector<std::size_t>& batch) {
    const std::size_t logged = std::max<std::size_t>(batch.size(), 1);
    if (!batch_size_) batch_size_ = logged;
    if (logged != *batch_size_) {
      fail(fmt::format("the row has {} indices, but a step draws {}", logged, *batch_size_));
    }
    for (const std::size_t index : batch) read_index(index);
  }

  void read_gamma(const Rational& gamma) {
    if (gamma == survey_.largest_gamma) return;
    survey_.gamma_varies = survey_.largest_gamma.has_value();
    gamma_is_binary_ = gamma_is_binary_ && (denominator(gamma) & (denominator(gamma) - 1)) == 0;
    if (gamma_digits_ < kFullDigits)
      gamma_digits_ = std::max(gamma_digits_, shortest_digits(gamma));
    if (const auto& stated = request_.instance.run.gamma; stated && !has_stated_gamma_) {
      has_stated_gamma_ = abs(gamma - *stated) <= gamma * power(10, 1 - kLeastDigits);
    }
    if (!survey_.largest_gamma || gamma > *survey_.largest_gamma) survey_.largest_gamma = gamma;
    constexpr int kFinestFixedPlace = -20;  // a fraction such as 1/3 has no last place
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
    last_values_.resize(row.x.size());
    for (std::size_t j = 0; j < row.x.size(); ++j) {
      const LoggedNumber& cell = row.x[j];
      if (!std::isfinite(cell.value)) continue;
      if (cell.cut) survey_.cut = {j, cell};
      norm2 += Wide(cell.value) * cell.value;
      // The start is often written apart from the loop, in another format.
      if (row.k > 0 && std::exchange(last_values_[j], cell.value) != cell.value) read_float(cell);
      if (row.k > 0) read_cell(cell);
    }
    survey_.scale = std::max(survey_.scale, sqrt(norm2));
    survey_.has_start |= row.k == 0;
    survey_.has_gaps |= row.k > last_logged_ + 1;
    survey_.logged_steps += row.k > 0 ? 1 : 0;
    last_gap_ = row.k - std::exchange(last_logged_, row.k);
  }

  /// A number that repeats the one above it is no new evidence.
  void read_float(const LoggedNumber& cell) {
    if (!survey_.may_be_binary32 || cell.value == 0) return;
    const bool is_float = cell.exact ? distance_to_float(cell.value) == 0
                                     : may_be_float(cell.value, half_unit(cell.last_place));
    survey_.looks_binary32 = survey_.looks_binary32 && is_float;
    if (is_float && chance_of_floats_ <= kFalseAlarmRate) return;
    const Digits digits = Digits::of(cell.value);
    survey_.may_be_binary32 = is_float || may_be_float(cell.value, half_unit(digits.last_place));
    chance_of_floats_ *= chance_of_looking_float(cell.value, digits);
  }

  void read_cell(const LoggedNumber& cell) {
    saw_exact_ |= cell.exact;
    if (cell.exact) return;
    if (cell.digits > digits_) digits_ = std::max(digits_, telling_digits(cell));
    finest_place_ = std::min(finest_place_, cell.last_place);
  }

  const CheckRequest& request_;
  const TraceSource& trace_;
  std::size_t operators_;
  bool draws_index_ = true;
  std::optional<std::size_t> batch_size_ = 1;  ///< unless it is stated, the first row shows it
  Survey survey_;
  std::uint64_t last_logged_ = 0;
  std::uint64_t last_gap_ = 0;
  std::vector<double> last_values_;
  Wide chance_of_floats_ = 1;
  bool saw_exact_ = false;
  int digits_ = 0;
  int finest_place_ = std::numeric_limits<int>::max();
  int gamma_place_ = 0;
  Integer gamma_unit_ = 1;
  int gamma_digits_ = 0;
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
  const Stage stage("reading the log");
  Surveyor surveyor(request, trace);
  trace.rewind();
  for (TraceRow row; trace.next(row);) surveyor.read(row);
  return surveyor.finish();
}

}  // namespace proxcheck::judge
