#pragma once

#include <concepts>
#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "src/multiprecision/rational.hpp"

namespace proxcheck {

/// The names that a run or a problem gives values to. Any other name is a parameter.
namespace symbol {
constexpr const char* kGamma = "gamma";
constexpr const char* kCoin = "p";
constexpr const char* kStep = "k";
constexpr const char* kOperators = "n";
constexpr const char* kBatch = "b";
/// An entry for each operator. Values that go with it are listed under "probability[]".
constexpr const char* kProbability = "probability";
}  // namespace symbol

/// What names stand for: one number, or under "NAME[]" one for each operator.
template <class T>
using NamedValues = std::map<std::string, std::vector<T>>;

/// The key of a name that has an entry for each operator.
inline std::string list_key(const std::string& name) { return name + "[]"; }
inline std::string name_in_key(const std::string& key) { return key.substr(0, key.find('[')); }

/// A formula has no value, as when it divides by zero. `subject` is the text of the part at fault.
class FormulaError : public InputError {
 public:
  FormulaError(const std::string& message, std::string subject)
      : InputError(message), subject_(std::move(subject)) {}
  [[nodiscard]] const std::string& subject() const { return subject_; }

 private:
  std::string subject_;
};

/// A real function of named numbers. It keeps the form that it was written in, but for parts that
/// are constant. Two are equal if they are so as rational functions of their other parts.
class Formula {
 public:
  enum class Kind {
    number,
    name,
    entry,  ///< name[i] of the drawn or summed operator, or name[position]
    add,
    subtract,
    multiply,
    divide,
    power,
    sqrt,
    exp,
    log,
    max,
    min,
    sum_over,  ///< over all operators i, as are the next two
    max_over,
    min_over,
  };

  /// Operations and operands, with a power counted as the product that it stands for.
  static constexpr std::size_t kLargestSize = 2000;

  Formula(const Rational& value);  // NOLINT(google-explicit-constructor): it loses nothing
  template <std::integral Whole>
  Formula(Whole value) : Formula(Rational(value)) {}  // NOLINT(google-explicit-constructor)

  static Formula named(const std::string& name);
  static Formula entry(const std::string& name, std::optional<std::size_t> position = {});
  /// Of one operand or two. An InputError if it has no value whatever the names stand for.
  static Formula of(Kind kind, std::vector<Formula> operands);

  /// Reads what `text` writes, such as "max(1/(1 + gamma*mu), sum(q[i]^2))". It runs no code.
  static Formula parse(std::string_view text);
  [[nodiscard]] std::string text() const;

  [[nodiscard]] Kind kind() const;
  [[nodiscard]] const Rational& number() const;
  [[nodiscard]] const std::string& name() const;
  [[nodiscard]] const std::optional<std::size_t>& position() const;
  [[nodiscard]] const std::vector<Formula>& operands() const;

  [[nodiscard]] bool is_number() const { return kind() == Kind::number; }
  [[nodiscard]] bool is_zero() const { return is_number() && number() == 0; }
  /// The keys of all that it reads.
  [[nodiscard]] const std::set<std::string>& names() const;
  [[nodiscard]] bool mentions(const std::string& key) const { return names().contains(key); }
  /// Does it read an entry [i] outside any sum?
  [[nodiscard]] bool is_per_index() const;

  friend Formula operator+(const Formula& a, const Formula& b) { return of(Kind::add, {a, b}); }
  friend Formula operator-(const Formula& a, const Formula& b) {
    return of(Kind::subtract, {a, b});
  }
  friend Formula operator*(const Formula& a, const Formula& b) {
    return of(Kind::multiply, {a, b});
  }
  friend Formula operator/(const Formula& a, const Formula& b) { return of(Kind::divide, {a, b}); }
  friend Formula operator-(const Formula& a) { return 0 - a; }
  friend bool operator==(const Formula& a, const Formula& b);

 private:
  struct Node;
  explicit Formula(Node node);

  std::shared_ptr<const Node> node_;
};

/// Could it be the name of a parameter or a register?
bool is_identifier(std::string_view text);

}  // namespace proxcheck
