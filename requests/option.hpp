#pragma once

#include <initializer_list>
#include <string>
#include <vector>

namespace proxcheck::requests {

/// A flag or an operand of a command. Each front builds its parser and its help from these.
struct Option {
  enum class Count { optional, required, any_number, at_least_one };

  std::string name;   ///< "--seed", or a capitalised word for an operand
  std::string value;  ///< "S", or empty for a switch or an operand
  std::string help;
  Count count = Count::optional;
  bool is_input = false;  ///< it may name a file that is read, which no output may then replace

  [[nodiscard]] bool is_operand() const { return !name.starts_with('-'); }
  [[nodiscard]] bool is_switch() const { return !is_operand() && value.empty(); }
  [[nodiscard]] bool is_required() const {
    return count == Count::required || count == Count::at_least_one;
  }
  [[nodiscard]] bool repeats() const { return count >= Count::any_number; }
};

inline Option input(Option option) {
  option.is_input = true;
  return option;
}

using Options = std::vector<Option>;

inline Options joined(std::initializer_list<Options> groups) {
  Options all;
  for (const Options& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

}  // namespace proxcheck::requests
