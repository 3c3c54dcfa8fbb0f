#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>

#include "src/message_text.hpp"
#include "src/multiprecision/number_text.hpp"
#include "src/schemes/formula.hpp"

namespace proxcheck {
namespace {

using FormulaKind = Formula::Kind;

struct FormulaFunction {
  std::string_view name;
  std::size_t operands;
  FormulaKind kind;
};

constexpr std::array<FormulaFunction, 8> kFormulaFunctions{{{"sqrt", 1, FormulaKind::sqrt},
                                                            {"exp", 1, FormulaKind::exp},
                                                            {"log", 1, FormulaKind::log},
                                                            {"max", 2, FormulaKind::max},
                                                            {"min", 2, FormulaKind::min},
                                                            {"sum", 1, FormulaKind::sum_over},
                                                            {"max", 1, FormulaKind::max_over},
                                                            {"min", 1, FormulaKind::min_over}}};

/// How tightly the text of a formula holds together.
enum class Binding { sum, product, power, atom };

std::string number_in_formula(const Rational& number) {
  const std::string text = exact_text(number);
  return text.find('e') == std::string::npos ? text : fraction_text(number);
}

Binding binding_of(const Formula& formula) {
  const FormulaKind kind = formula.kind();
  if (kind == FormulaKind::add || kind == FormulaKind::subtract) return Binding::sum;
  if (kind == FormulaKind::multiply || kind == FormulaKind::divide) return Binding::product;
  if (kind == FormulaKind::power) return Binding::power;
  if (!formula.is_number()) return Binding::atom;
  if (formula.number() < 0) return Binding::sum;
  const bool is_fraction = number_in_formula(formula.number()).find('/') != std::string::npos;
  return is_fraction ? Binding::product : Binding::atom;
}

std::string operand_text(const Formula& formula, Binding least) {
  return binding_of(formula) < least ? '(' + formula.text() + ')' : formula.text();
}

bool is_decimal_digit(char c) { return c >= '0' && c <= '9'; }

bool is_in_a_name(char c) {
  return is_decimal_digit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
         static_cast<unsigned char>(c) >= 0x80;
}

class FormulaParser {
 public:
  explicit FormulaParser(std::string_view text) : whole_(text), rest_(text) {}

  Formula all() {
    Formula formula = sum();
    if (!take("") || !rest_.empty()) fail("an operation");
    return formula;
  }

 private:
  static constexpr int kDeepest = 200;

  Formula sum() {
    Formula total = product();
    for (bool adds = false; (adds = take("+")) || take("-");) {
      total = adds ? total + product() : total - product();
    }
    return total;
  }

  Formula product() {
    Formula total = signed_power();
    for (bool multiplies = false; (multiplies = take("*")) || take("/");) {
      total = multiplies ? total * signed_power() : total / signed_power();
    }
    return total;
  }

  Formula signed_power() {
    if (++depth_ > kDeepest) throw InputError("a formula is nested too deeply");
    Formula base = take("-") ? -signed_power() : atom();
    if (take("^") || take("**")) base = Formula::of(FormulaKind::power, {base, signed_power()});
    --depth_;
    return base;
  }

  Formula atom() {
    if (take("(")) {
      Formula inner = sum();
      expect(")");
      return inner;
    }
    if (!rest_.empty() && (is_decimal_digit(rest_.front()) || rest_.front() == '.'))
      return number();
    const std::string name(word());
    if (!is_identifier(name)) fail("a number, a name or '('");
    if (take("(")) return call(name);
    if (!take("[")) return Formula::named(name);
    std::optional<std::size_t> position;
    if (!take("i")) position = operator_number();
    expect("]");
    return Formula::entry(name, position);
  }

  Formula call(const std::string& name) {
    std::vector<Formula> operands{sum()};
    if (take(",")) operands.push_back(sum());
    expect(")");
    for (const FormulaFunction& function : kFormulaFunctions) {
      if (function.name == name && function.operands == operands.size())
        return Formula::of(function.kind, std::move(operands));
    }
    throw InputError(fmt::format("there is no function {} of {} argument{}", excerpt(name),
                                 operands.size(), operands.size() == 1 ? "" : "s"));
  }

  Rational number() {
    std::size_t end = 0;
    const auto signs_exponent = [&] {
      return (rest_[end] == '-' || rest_[end] == '+') &&
             (rest_[end - 1] == 'e' || rest_[end - 1] == 'E');
    };
    while (end < rest_.size() &&
           (is_in_a_name(rest_[end]) || rest_[end] == '.' || signs_exponent())) {
      ++end;
    }
    return parse_number(cut(end));
  }

  std::size_t operator_number() {
    constexpr std::size_t kMostDigitsInIndex = 9;
    const std::string_view digits = word();
    if (digits.empty() || digits.size() > kMostDigitsInIndex ||
        !std::ranges::all_of(digits, is_decimal_digit)) {
      fail("i or the number of an operator");
    }
    return std::stoul(std::string(digits));
  }

  std::string_view word() {
    return cut(
        static_cast<std::size_t>(std::ranges::find_if_not(rest_, is_in_a_name) - rest_.begin()));
  }

  std::string_view cut(std::size_t length) {
    return std::exchange(rest_, rest_.substr(length)).substr(0, length);
  }

  bool take(std::string_view token) {
    cut(std::min(rest_.find_first_not_of(" \t"), rest_.size()));
    if (!rest_.starts_with(token)) return false;
    cut(token.size());
    return true;
  }

  void expect(std::string_view token) {
    if (!take(token)) fail(excerpt(token));
  }

  [[noreturn]] void fail(const std::string& wanted) const {
    throw InputError(fmt::format("expected {} {} in the formula {}", wanted,
                                 rest_.empty() ? "at the end" : "before " + excerpt(rest_),
                                 excerpt(whole_)));
  }

  std::string_view whole_;
  std::string_view rest_;
  int depth_ = 0;
};

}  // namespace

Formula Formula::parse(std::string_view text) {
  constexpr std::size_t kLongestText = 20'000;
  if (text.size() > kLongestText)
    throw InputError(fmt::format("a formula is longer than the limit of {} bytes", kLongestText));
  return FormulaParser(text).all();
}

std::string Formula::text() const {
  const auto infix = [this](Binding left, const char* sign, Binding right) {
    return operand_text(operands().front(), left) + sign + operand_text(operands().back(), right);
  };
  switch (kind()) {
    case Kind::number:
      return number_in_formula(number());
    case Kind::name:
      return name();
    case Kind::entry:
      return name() + '[' + (position() ? std::to_string(*position()) : "i") + ']';
    case Kind::add:
      return infix(Binding::sum, " + ", Binding::product);
    case Kind::subtract:
      if (operands().front().is_zero())
        return '-' + operand_text(operands().back(), Binding::power);
      return infix(Binding::sum, " - ", Binding::product);
    case Kind::multiply:
      return infix(Binding::product, "*", Binding::power);
    case Kind::divide:
      return infix(Binding::product, "/", Binding::power);
    case Kind::power:
      return infix(Binding::atom, "^", Binding::atom);
    default:
      return fmt::format("{}({})",
                         std::ranges::find(kFormulaFunctions, kind(), &FormulaFunction::kind)->name,
                         operands().size() == 1 ? operands().front().text()
                                                : infix(Binding::sum, ", ", Binding::sum));
  }
}

bool is_identifier(std::string_view text) {
  constexpr std::size_t kLongestName = 80;
  return !text.empty() && text.size() <= kLongestName && !is_decimal_digit(text.front()) &&
         std::ranges::all_of(text, is_in_a_name) && printable(text) == text;
}

}  // namespace proxcheck
