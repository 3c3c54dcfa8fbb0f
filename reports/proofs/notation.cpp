#include "reports/proofs/notation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "reports/text.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck::worst_case {

std::vector<std::string> signed_terms(
    const std::vector<Summand>& summands,
    const std::function<std::string(const Rational&, const std::string&)>& scaled) {
  std::vector<std::string> terms;
  for (const auto& [factor, name] : summands) {
    if (factor == 0) continue;
    const char* const negative = terms.empty() ? "-" : " - ";
    const char* const positive = terms.empty() ? "" : " + ";
    terms.push_back((factor < 0 ? negative : positive) +
                    (abs(factor) == 1 ? name : scaled(abs(factor), name)));
  }
  if (terms.empty()) terms.emplace_back("0");
  return terms;
}

std::pair<bool, Formula> split_sign(const Formula& formula) {
  using Kind = Formula::Kind;
  if (formula.is_number()) return {formula.number() < 0, abs(formula.number())};
  const std::vector<Formula>& operands = formula.operands();
  if (formula.kind() == Kind::subtract && operands.front().is_zero()) {
    const auto [negative, size] = split_sign(operands.back());
    return {!negative, size};
  }
  if (formula.kind() != Kind::multiply && formula.kind() != Kind::divide) return {false, formula};
  const auto [first_negative, first] = split_sign(operands.front());
  const auto [second_negative, second] = split_sign(operands.back());
  return {first_negative != second_negative, Formula::of(formula.kind(), {first, second})};
}

std::string lyapunov_text(const QuadraticForm& lyapunov, const Step& step) {
  const auto text_of = [](const std::vector<Summand>& summands) {
    const auto scaled = [](const Rational& factor, const std::string& name) {
      return (bit_size(factor) < 24 ? exact_text(factor) : decimal_text(factor, 6)) + ' ' + name;
    };
    return fmt::format("{}", fmt::join(signed_terms(summands, scaled), ""));
  };
  std::vector<Summand> squares;
  for (const auto& [weight, root] : lyapunov.squares) {
    std::vector<Summand> terms;
    for (const auto& [part, factor] : root.terms) terms.push_back({factor, step.text_of(part)});
    squares.push_back({weight, (reads_rows(root) ? "sum |" : "|") + text_of(terms) + "|^2"});
  }
  return text_of(squares);
}

std::string class_text(const Json& settings) {
  std::vector<std::string> parts;
  for (const auto& [name, value] : settings.items()) {
    if (value.is_boolean()) {
      parts.push_back(name);
    } else if (value.is_object()) {
      for (const auto& [whose, own] : value.items())
        parts.push_back("operator " + whose + " (" + class_text(own) + ')');
    } else {
      parts.push_back(name + " = " +
                      (value.is_string() ? brief_setting(value.get<std::string>()) : value.dump()));
    }
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace proxcheck::worst_case
