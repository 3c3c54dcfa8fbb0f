#include "queries/worst_case/sweep.hpp"

#include <cmath>

#include "src/message_text.hpp"
#include "src/multiprecision/rounding.hpp"
#include "src/progress.hpp"
#include "src/schemes/registry.hpp"
#include "src/schemes/theorem.hpp"

namespace proxcheck::worst_case {
namespace {

Question with_value(Question question, const std::string& name, const Rational& value) {
  ProblemClass& members = question.members;
  const std::map<std::string, std::optional<Rational>*> constants{
      {symbol::kLipschitz, &members.each.lipschitz},
      {"cocoercive", &members.each.cocoercivity},
      {symbol::kDelta2, &members.delta2},
      {symbol::kDeltaTilde2, &members.delta_tilde2},
      {symbol::kSigma2, &members.sigma2}};
  if (constants.contains(name)) {
    *constants.at(name) = value;
  } else if (name == symbol::kMu) {
    members.each.mu = value;
  } else if (name == symbol::kOperators) {
    if (value < 1 || value > UINT32_MAX)
      throw InputError("--sweep: n must be a positive whole number");
    members.n = to_integer(value, Rounding::nearest).convert_to<std::size_t>();
  } else if (question.values.contains(name) || question.searched.erase(name) != 0) {
    if (name == symbol::kGamma && value <= 0) throw InputError("--sweep: gamma must be positive");
    question.values[name] = value;
  } else {
    throw InputError("--sweep: " + excerpt(name) +
                     " is no parameter of the method and no constant of a class");
  }
  return question;
}

}  // namespace

Sweep sweep(const Question& question, const std::string& name, std::vector<Rational> values) {
  Sweep swept{name, std::move(values)};
  for (Rational& value : swept.values) {
    if (name == symbol::kOperators) value = to_integer(value, Rounding::nearest);
    completed(with_value(question, name, value));
  }
  Stage stage("sweeping " + name, swept.values.size());
  for (const Rational& value : swept.values) {
    swept.answers.push_back(answer(with_value(question, name, value)));
    stage.advance();
  }
  return swept;
}

std::vector<Rational> geometric_values(const Rational& first, const Rational& last,
                                       std::size_t count) {
  const auto ratio = round_to<double>(last / first);
  std::vector<Rational> values{first};
  for (std::size_t j = 1; j + 1 < count; ++j) {
    const double gain = std::pow(ratio, static_cast<double>(j) / static_cast<double>(count - 1));
    values.push_back(round_to_digits(first * to_rational(gain), 3, Rounding::nearest));
  }
  values.push_back(last);
  return values;
}

std::vector<Sweep> paper_sweeps() {
  const auto about = [](const char* method, Values values, std::optional<std::size_t> n) {
    return Question{std::make_shared<const Scheme>(scheme_named(method)),
                    std::move(values),
                    {symbol::kGamma},
                    {.each = {.mu = 1}, .n = n}};
  };
  const std::vector<Rational> spreads = geometric_values(1, power(10, 6), 7);
  return {sweep(about("sppm", {}, {}), symbol::kGamma, geometric_values(fraction(1, 1000), 1, 4)),
          sweep(about("sppm-oc", {}, {}), symbol::kDelta2, spreads),
          sweep(about("l-svrp", {{symbol::kCoin, fraction(1, 10)}}, {}), symbol::kDelta2, spreads),
          sweep(about("point-saga", {}, 200), symbol::kDeltaTilde2,
                {spreads.begin() + 1, spreads.end()})};
}

}  // namespace proxcheck::worst_case
