#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/notice.hpp"
#include "src/multiprecision/trace.hpp"

namespace proxcheck::io {

/// Empty, or a word for a missing value, such as R's NA. NaN is a value.
bool is_missing(std::string_view cell);

/// Whether the cell is spelled as a number, with either decimal mark. Its value is not examined.
bool looks_like_number(std::string_view cell);

/// Text that no damage to a number is likely to give.
bool is_word(std::string_view cell);

/// A coordinate with its printed precision: what parse_number reads, NaN or an infinity.
/// Decimals need no exact arithmetic, so this is fast.
LoggedNumber parse_logged_number(std::string_view text);

/// How one file writes its numbers.
class NumberStyle {
 public:
  explicit NumberStyle(std::optional<char> stated_mark = {})
      : mark_(stated_mark), stated_(stated_mark.has_value()) {}

  /// Takes a cell as evidence of the decimal mark. 0,5 settles it; 1,234 does not.
  void observe(std::string_view cell);
  [[nodiscard]] bool is_settled() const { return mark_.has_value(); }
  [[nodiscard]] bool is_in_doubt() const { return !mark_ && !doubtful_.empty(); }
  [[nodiscard]] bool points_may_group() const { return !mark_ && doubtful_.empty() && saw_point_; }
  /// Ends the evidence. An InputError if commas were seen and may all group thousands.
  void conclude(const std::string& file, const Notice& notice);

  /// The cell as parse_number spells it, valid until the next call.
  std::string_view standard(std::string_view cell);

 private:
  void remove_grouping(std::string_view cell);

  std::optional<char> mark_;
  bool stated_;
  bool groups_thousands_ = false;  ///< as a cell like 1,234.5 has shown
  bool saw_point_ = false;
  std::string doubtful_;  ///< the first cell like 1,234
  std::string respelled_;
};

}  // namespace proxcheck::io
