#include "src/schemes/formula.hpp"

#include <algorithm>
#include <utility>

#include "src/schemes/quotient.hpp"

namespace proxcheck {

struct Formula::Node {
  Kind kind = Kind::number;
  Rational number{};
  std::string name{};
  std::optional<std::size_t> position{};
  std::vector<Formula> operands{};

  std::set<std::string> names{};
  bool per_index = false;
  std::size_t size = 1;
  std::optional<Quotient> quotient{};  ///< until it is known, the node is an unknown of its own

  static const Quotient& quotient_of(const Formula& formula) { return *formula.node_->quotient; }

  /// The exponent of a power, if it is a whole number that is stated.
  [[nodiscard]] std::optional<long> whole_exponent() const {
    const Formula& exponent = operands.back();
    if (kind != Kind::power || !exponent.is_number() || denominator(exponent.number()) != 1) {
      return std::nullopt;
    }
    const Rational limit = kLargestSize + 1;
    return numerator(std::clamp(exponent.number(), -limit, limit)).convert_to<long>();
  }

  void add_up_operands() {
    for (const Formula& operand : operands) {
      names.insert(operand.names().begin(), operand.names().end());
      per_index = (per_index || operand.is_per_index()) && kind < Kind::sum_over;
      size += operand.node_->size;
    }
    if (const auto exponent = whole_exponent()) {
      size = 1 + operands.front().node_->size * static_cast<std::size_t>(std::abs(*exponent));
    }
    if (size <= kLargestSize) return;
    throw InputError("a formula is longer than the limit of " + std::to_string(kLargestSize) +
                     " operations");
  }

  [[nodiscard]] std::optional<Quotient> as_quotient() const {
    const Quotient& a = quotient_of(operands.front());
    const Quotient& b = quotient_of(operands.back());
    if (kind == Kind::add) return a.plus(b);
    if (kind == Kind::subtract) return a.plus(b.negated());
    if (kind == Kind::multiply) return a.times(b);
    if (kind == Kind::divide) return a.times(b.inverse());
    const std::optional<long> exponent = whole_exponent();
    if (!exponent) return std::nullopt;
    std::optional<Quotient> product = Quotient(1);
    for (long e = 0; product && e < std::abs(*exponent); ++e) {
      product = product->times(*exponent > 0 ? a : a.inverse());
    }
    return product;
  }

  void require_a_value() const {
    const Formula& a = operands.front();
    if ((kind == Kind::divide && operands.back().is_zero()) ||
        (a.is_zero() && whole_exponent().value_or(0) < 0)) {
      throw InputError("a formula divides by zero");
    }
    if (!a.is_number()) return;
    if (kind == Kind::sqrt && a.number() < 0)
      throw InputError("a formula takes the square root of a negative number");
    if (kind == Kind::log && a.number() <= 0)
      throw InputError("a formula takes the logarithm of a number that is not positive");
  }

  /// What the operation leaves, if it has no effect or needs no node.
  [[nodiscard]] std::optional<Formula> shortcut() const {
    const Formula& a = operands.front();
    const Formula& b = operands.back();
    const auto is_one = [](const Formula& f) { return f.is_number() && f.number() == 1; };
    if (kind >= Kind::sum_over && !a.is_per_index())
      return kind == Kind::sum_over ? named(symbol::kOperators) * a : a;
    if ((kind == Kind::add && a.is_zero()) || (kind == Kind::multiply && is_one(a))) return b;
    if (kind == Kind::add || kind == Kind::subtract) {
      return b.is_zero() ? std::optional(a) : std::nullopt;
    }
    if (kind >= Kind::multiply && kind <= Kind::power && is_one(b)) return a;
    if ((kind == Kind::max || kind == Kind::min) && a.is_number() && b.is_number())
      return (a.number() < b.number()) == (kind == Kind::max) ? b : a;
    return std::nullopt;
  }
};

Formula::Formula(Node node) {
  const auto made = std::make_shared<Node>(std::move(node));
  node_ = made;
  if (!made->quotient) made->quotient = Quotient::unknown(text());
}

Formula::Formula(const Rational& value)
    : Formula(
          Node{.number = value, .size = 1 + bit_size(value) / 256, .quotient = Quotient(value)}) {}

Formula Formula::named(const std::string& name) {
  return Formula(Node{.kind = Kind::name, .name = name, .names = {name}});
}

Formula Formula::entry(const std::string& name, std::optional<std::size_t> position) {
  return Formula(Node{.kind = Kind::entry,
                      .name = name,
                      .position = position,
                      .names = {list_key(name)},
                      .per_index = !position});
}

Formula Formula::of(Kind kind, std::vector<Formula> operands) {
  Node node{.kind = kind, .operands = std::move(operands)};
  node.require_a_value();
  if (std::optional<Formula> shorter = node.shortcut()) return *std::move(shorter);
  node.add_up_operands();
  node.quotient = node.as_quotient();
  if (const auto value = node.quotient ? node.quotient->constant() : std::nullopt) return *value;
  return Formula(std::move(node));
}

Formula::Kind Formula::kind() const { return node_->kind; }
const Rational& Formula::number() const { return node_->number; }
const std::string& Formula::name() const { return node_->name; }
const std::optional<std::size_t>& Formula::position() const { return node_->position; }
const std::vector<Formula>& Formula::operands() const { return node_->operands; }
const std::set<std::string>& Formula::names() const { return node_->names; }
bool Formula::is_per_index() const { return node_->per_index; }

bool operator==(const Formula& a, const Formula& b) {
  // Whatever is constant has become a number.
  if (a.is_number() || b.is_number())
    return a.is_number() && b.is_number() && a.number() == b.number();
  const std::optional<Quotient> gap = a.node_->quotient->plus(b.node_->quotient->negated());
  return gap ? gap->constant() == 0 : a.text() == b.text();
}

}  // namespace proxcheck
