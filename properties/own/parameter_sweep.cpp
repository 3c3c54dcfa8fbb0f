#include "properties/own/parameter_sweep.hpp"

#include <algorithm>
#include <numeric>

#include "properties/generators/sweep.hpp"
#include "properties/own/applied.hpp"
#include "properties/own/form.hpp"

namespace proxcheck::own {
namespace {

/// A condition's slack as a function of one positive parameter.
class Slack {
 public:
  Slack(const Theorem::Condition& condition, const NamedValues<Rational>& values, std::string name,
        std::size_t n)
      : condition_(condition), values_(in_scalar<Real>(values)), name_(std::move(name)), n_(n) {}

  bool is_met_at(const Rational& value) {
    values_[name_] = {value};
    return meets(condition_, values_, n_) == Verdict::holds;
  }

  /// A value at which the condition is only just met, or an equation is.
  std::optional<Rational> edge_from(const Rational& value) {
    for (const bool inverted : {false, true}) {
      if (const auto root = root_of_line(value, inverted)) return root;
    }
    return edge_by_halving(value);
  }

 private:
  std::optional<Rational> exactly_at(const Rational& value) {
    values_[name_] = {value};
    const std::optional<Real> slack = slack_of(condition_, values_, n_);
    return slack && slack->is_exact() ? std::optional(slack->midpoint()) : std::nullopt;
  }

  /// Most conditions are linear in the parameter or in its inverse.
  std::optional<Rational> root_of_line(const Rational& value, bool inverted) {
    const auto at_once = exactly_at(value);
    const auto at_twice = exactly_at(inverted ? value / 2 : value * 2);
    if (!at_once || !at_twice || at_once == at_twice) return std::nullopt;
    const Rational multiple = 1 - *at_once / (*at_twice - *at_once);
    if (multiple <= 0) return std::nullopt;
    const Rational root = inverted ? value / multiple : value * multiple;
    return exactly_at(root) == 0 ? std::optional(root) : std::nullopt;
  }

  std::optional<Rational> edge_by_halving(const Rational& value) {
    constexpr int kMostDoublings = 80;
    constexpr int kHalvings = 24;
    const bool is_met = is_met_at(value);
    for (int doublings = 1; doublings <= kMostDoublings; doublings += 1 + doublings / 8) {
      for (const long sign : {-1, 1}) {
        Rational other = value * power(2, sign * doublings);
        if (is_met_at(other) == is_met) continue;
        Rational same = value;
        for (int round = 0; round < kHalvings + doublings; ++round) {
          const Rational middle = (same + other) / 2;
          (is_met_at(middle) == is_met ? same : other) = middle;
        }
        const Rational simple = simplest_between(std::min(same, other), std::max(same, other));
        return is_met_at(simple) ? simple : is_met ? same : other;
      }
    }
    return std::nullopt;
  }

  const Theorem::Condition& condition_;
  NamedValues<Real> values_;
  std::string name_;
  std::size_t n_;
};

class ParameterSweep {
 public:
  ParameterSweep(Case& swept, const Theorem& theorem, const NamedValues<Rational>& constants,
                 Die& die)
      : case_(swept),
        run_(swept.instance.run),
        theorem_(theorem),
        constants_(constants),
        n_(swept.instance.problem->size()),
        die_(die) {
    if (!run_.gamma) free_.emplace_back(symbol::kGamma);
    if (!run_.p) free_.emplace_back(symbol::kCoin);
  }

  void choose_own() {
    const Scheme& method = theorem_.method;
    const NamedValues<Rational> known = values_of(theorem_, case_.instance, constants_);
    for (const std::set<std::string>* keys : {&method.parameters, &theorem_.parameters}) {
      for (const std::string& key : *keys) {
        if (known.contains(key) || key == symbol::kGamma || !theorem_.reads(key)) continue;
        const std::string name = name_in_key(key);
        run_.parameters[name] = name == key ? std::vector{number_for(name)} : list_for(name);
        if (name == key) free_.push_back(name);
      }
    }
    if (!run_.p && theorem_.reads(symbol::kCoin)) run_.p = probability();
  }

  void choose_step() {
    if (run_.k || theorem_.at_most || !theorem_.depends_on_k()) return;
    const auto near = static_cast<std::uint64_t>(die_.pick(64));
    // A sequence is followed from its start.
    const std::uint64_t far = theorem_.method.sequences.empty() ? 10'000 : 4;
    run_.k = die_.choose<std::uint64_t>({0, near % 4, near, near, near * 4, near * far});
    case_.regimes.emplace_back(run_.k == 0U ? "k = 0" : run_.k < 64U ? "early k" : "late k");
  }

  /// Twice, since meeting one condition may break another.
  void meet_conditions() {
    for (const bool seeks_edges : {true, false}) {
      for (const Theorem::Condition& condition : theorem_.given)
        meet(condition, seeks_edges && die_.once_in(3));
    }
  }

 private:
  [[nodiscard]] bool is_probability(const std::string& name) const {
    return name == symbol::kCoin ||
           std::ranges::count(theorem_.method.coins, Formula::named(name)) > 0;
  }

  Rational probability() {
    return die_.choose<Rational>({1, fraction(1, 2), Rational(1) / n_, fraction(2, 7),
                                  fraction(1, 10), fraction(1, 1000), fraction(99, 100)});
  }

  Rational number_for(const std::string& name) {
    if (is_probability(name)) return probability();
    const int decades = die_.once_in(2) ? die_.whole(4) : -die_.pick(2);
    return power(10, decades) * (die_.once_in(2) ? fraction(10 + die_.pick(90), 10) : 1);
  }

  std::vector<Rational> list_for(const std::string& name) {
    std::vector<Rational> entries(n_);
    const bool is_distribution = name == theorem_.method.weights;
    for (Rational& entry : entries)
      entry = is_distribution ? die_.choose({1, 1, 2, 3, 5, 10, 1000}) : number_for(name);
    const Rational total = std::accumulate(entries.begin(), entries.end(), Rational(0));
    for (Rational& entry : entries) entry /= is_distribution ? total : 1;
    return entries;
  }

  void meet(const Theorem::Condition& condition, bool wants_edge) {
    std::vector<std::string> names;
    std::ranges::copy_if(free_, std::back_inserter(names), [&](const std::string& name) {
      return condition.left.mentions(name) || condition.right.mentions(name);
    });
    if (names.empty()) return;
    const std::string name = at(names, die_.pick(static_cast<int>(names.size())));
    const auto inside = die_.choose<Rational>({2, fraction(101, 100), fraction(5, 4), 10, 1000});
    const NamedValues<Rational> values = values_of(theorem_, case_.instance, constants_);
    const Rational& value = values.at(name).front();
    Slack slack(condition, values, name, n_);
    if (slack.is_met_at(value) && !wants_edge) return;
    const std::optional<Rational> edge = slack.edge_from(value);
    if (!edge) return;
    const Rational step = wants_edge ? fraction(1'000'001, 1'000'000) : inside;
    const auto shortened = [](const Rational& x) {
      return round_to_digits(x, 8, Rounding::nearest);
    };
    std::vector<Rational> offers{shortened(*edge / step), shortened(*edge * step)};
    offers.insert(wants_edge ? offers.begin() : offers.end(), *edge);
    for (const Rational& offer : offers) {
      if (!slack.is_met_at(offer) || (is_probability(name) && offer > 1)) continue;
      set(name, offer);
      if (wants_edge || offer == edge) case_.regimes.push_back("edge of " + condition.text());
      return;
    }
  }

  void set(const std::string& name, const Rational& value) {
    if (name == symbol::kGamma || name == symbol::kCoin) {
      (name == symbol::kGamma ? run_.gamma : run_.p) = value;
    } else {
      run_.parameters[name] = {value};
    }
  }

  Case& case_;
  RunSettings& run_;
  const Theorem& theorem_;
  const NamedValues<Rational>& constants_;
  std::size_t n_;
  Die& die_;
  std::vector<std::string> free_;  ///< single numbers that were not stated
};

}  // namespace

void sweep_parameters(Case& swept, const Theorem& theorem, const Analysis& analysis,
                      const NamedValues<Rational>& constants, Die& die) {
  // The start takes many faces and comes last, so a copy keeps the parameters' faces in place.
  Die own = die.second_half();
  ParameterSweep sweep(swept, theorem, constants, own);
  Bound shape{.id = theorem.name, .title = "", .method = {}};
  shape.method.shape = swept.instance.run.scheme->shape();
  // Anything but noise keeps the start where all operators have elements.
  if (theorem.method.takes_elements_at_x()) shape.spread = Spread::expected_similarity;
  shape.spread_bound = [](Spread /*spread*/, const Analysis& /*analysis*/) {
    return Known<Rational>{0};
  };
  sweep_settings(swept, shape, analysis, die);
  if (!theorem.method.starts_from_a0()) swept.instance.run.a0.clear();
  sweep.choose_own();
  sweep.choose_step();
  sweep.meet_conditions();
}

}  // namespace proxcheck::own
