#pragma once

#include <cstdint>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "src/multiprecision/rational.hpp"

namespace proxcheck::cli {

struct Option {
  enum class Count { optional, required, any_number, at_least_one };

  std::string name;   ///< "--seed", or a capitalised word for an operand
  std::string value;  ///< "S", or empty for a switch or an operand
  std::string help;
  Count count = Count::optional;

  [[nodiscard]] bool is_operand() const { return !name.starts_with('-'); }
  [[nodiscard]] bool repeats() const { return count >= Count::any_number; }
};

using Options = std::vector<Option>;
Options joined(std::initializer_list<Options> groups);

/// What the user typed. Values stay text until asked for, because CLI11 reads "010" as 8 and wraps
/// −1 into an unsigned number. A bad value is an InputError that names its flag.
class Arguments {
 public:
  using Values = std::map<std::string, std::vector<std::string>>;

  /// `words` is the whole command line, from the program's name on.
  Arguments(std::string command, Values values, std::vector<std::string> words);

  [[nodiscard]] const std::string& command() const { return command_; }
  [[nodiscard]] const std::vector<std::string>& words() const { return words_; }

  [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
  [[nodiscard]] std::vector<std::string> all(const std::string& name) const;
  [[nodiscard]] std::optional<std::string> text(const std::string& name) const;
  [[nodiscard]] std::optional<Rational> nonnegative(const std::string& name) const;
  [[nodiscard]] std::optional<Rational> positive(const std::string& name) const;
  [[nodiscard]] std::optional<std::uint64_t> whole(const std::string& name, std::uint64_t least = 0,
                                                   std::uint64_t most = UINT64_MAX) const;

 private:
  std::string command_;
  Values values_;
  std::vector<std::string> words_;
};

/// Parses part of a flag's value. `name` is the flag.
Rational number_in(const std::string& name, std::string_view text);
std::uint64_t whole_in(const std::string& name, std::string_view text, std::uint64_t least,
                       std::uint64_t most);

/// The words as one line that a shell reads back.
std::string shell_line(const std::vector<std::string>& words);

struct Command {
  std::string name;
  std::string summary;
  std::string example;
  Options options;
  int (*run)(const Arguments&);
};

}  // namespace proxcheck::cli
