#include "src/schemes/formula_in_scalar.hpp"

#include "src/message_text.hpp"

namespace proxcheck {

Rational exact_function(const Formula& formula, const Rational& a, const Rational& b) {
  using enum Formula::Kind;
  constexpr std::size_t kMostBitsInAPower = 1 << 24;
  if (formula.kind() == sqrt) {
    Rational root = Rational(boost::multiprecision::sqrt(numerator(a))) /
                    Rational(boost::multiprecision::sqrt(denominator(a)));
    if (root * root == a) return root;
  }
  if (formula.kind() == exp && a == 0) return 1;
  if (formula.kind() == log && a == 1) return 0;
  if (formula.kind() == power && denominator(b) == 1) {
    if (abs(b) * bit_size(a) > kMostBitsInAPower) throw WorkLimit("a power is too long a fraction");
    return proxcheck::power(a, numerator(b).convert_to<long>());
  }
  throw IrrationalValue(excerpt(formula.text()) + " is not a fraction here; use mp50 or mp100");
}

void refuse_operand(const Formula& operation) {
  const bool divides = operation.kind() == Formula::Kind::divide;
  const std::string operand =
      (divides ? operation.operands().back() : operation.operands().front()).text();
  throw FormulaError(divides ? "division by zero: " + printable(operand, 80) + " is 0"
                             : printable(operation.text(), 80) + " has no real value",
                     operand);
}

void refuse_missing_value(const Formula& name) {
  throw FormulaError(name.text() + " has no value", name.name());
}

}  // namespace proxcheck
