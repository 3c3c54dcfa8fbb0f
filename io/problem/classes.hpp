#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "io/notice.hpp"
#include "src/multiprecision/rational.hpp"

namespace proxcheck::io {

/// A number, or a word such as "spam".
using Label = std::variant<Rational, std::string>;

/// The two classes of a data file, which become −1 and +1.
class Classes {
 public:
  /// The class's position, 0 or 1. A third class is an InputError; the caller adds the place.
  std::size_t add(const Label& label);

  /// The sign of each position. +1 goes to `positive` or, without it, to the class that sorts last.
  [[nodiscard]] std::vector<int> signs(const std::optional<std::string>& positive,
                                       const std::string& file, const Notice& notice) const;

 private:
  [[nodiscard]] Label usual_positive(const std::string& file) const;
  [[nodiscard]] std::string listed() const;

  std::vector<Label> labels_;
};

}  // namespace proxcheck::io
