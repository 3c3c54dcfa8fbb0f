#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "io/arrays.hpp"
#include "io/problem/json_document.hpp"
#include "judge/vectors/conformance.hpp"
#include "reports/json.hpp"
#include "requests/option.hpp"
#include "src/schemes/theorem.hpp"

namespace proxcheck::requests {

/// A solver in this process, which `conform` asks about one case at a time.
using Solver = std::function<Answer(const VectorCase&)>;

/// A proximal operator in this process. It takes the lines that `check-prox` writes to a program,
/// and returns the lines of its answers.
using Responder = std::function<std::string(const std::string&)>;

/// Of a solver's reason to skip a case.
constexpr std::size_t kLongestRemark = 200;

/// What `verify --json` printed, for `merge`.
struct ShardResult {
  Json json;
};

using OwnMethod = std::shared_ptr<const Scheme>;
using OwnTheorem = std::shared_ptr<const Theorem>;
using ProblemDocument = std::shared_ptr<const io::JsonValue>;
using ProblemData = std::shared_ptr<const io::DataArrays>;
using TraceTable = std::shared_ptr<const io::ArrayTable>;

/// Any option takes text, as on the command line. The others spare a caller the trip through it: a
/// number, --x0, three forms of PROBLEM, TRACE or --draws, conform's COMMAND, merge's FILE,
/// --method and --theorem.
using Value =
    std::variant<std::string, Rational, ExactVector, Instance, ProblemDocument, ProblemData,
                 TraceTable, Solver, ShardResult, OwnMethod, OwnTheorem, Responder>;

/// What a command was given. A value is read only when it is asked for, so that a bad one is an
/// InputError that names its flag.
class Arguments {
 public:
  /// By the option's name. A switch is on if it is there.
  using Values = std::map<std::string, std::vector<Value>>;

  /// An InputError unless the values fit the options. `words` is the command line that gave them,
  /// from the program's name on, if one did.
  Arguments(std::string command, Options options, Values values, std::vector<std::string> words);

  [[nodiscard]] const std::string& command() const { return command_; }
  [[nodiscard]] const Options& options() const { return options_; }

  /// A command line that asks for the same, from the program's name on.
  [[nodiscard]] const std::vector<std::string>& words() const { return words_; }

  [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
  [[nodiscard]] const std::vector<Value>& values(const std::string& name) const;

  /// The value, if it is there and of this type.
  template <class T>
  [[nodiscard]] const T* held(const std::string& name) const {
    return has(name) ? std::get_if<T>(&values_.at(name).back()) : nullptr;
  }

  /// What to call the value in a result, whatever its type.
  [[nodiscard]] std::string label(const std::string& name) const;

  [[nodiscard]] std::vector<std::string> all(const std::string& name) const;
  [[nodiscard]] std::optional<std::string> text(const std::string& name) const;
  [[nodiscard]] std::optional<Rational> nonnegative(const std::string& name) const;
  [[nodiscard]] std::optional<Rational> positive(const std::string& name) const;
  [[nodiscard]] std::optional<std::uint64_t> whole(const std::string& name, std::uint64_t least = 0,
                                                   std::uint64_t most = UINT64_MAX) const;

 private:
  void require_fit() const;
  [[nodiscard]] std::vector<std::string> spelled_out() const;
  [[nodiscard]] Rational number(const std::string& name) const;

  std::string command_;
  Options options_;
  Values values_;
  std::vector<std::string> words_;
};

/// The text of a value of the option `name`. An InputError unless it is text or a number.
std::string text_in(const std::string& name, const Value& value);

/// Parses part of a flag's value. `name` is the flag.
Rational number_in(const std::string& name, std::string_view text);
std::vector<Rational> numbers_in(const std::string& name, std::string_view list);
std::uint64_t whole_in(const std::string& name, std::string_view text, std::uint64_t least,
                       std::uint64_t most);

/// The words as one line that a shell reads back.
std::string shell_line(const std::vector<std::string>& words);

}  // namespace proxcheck::requests
