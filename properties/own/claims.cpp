#include "properties/own/claims.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "oracle/expectation/linear_dynamics.hpp"
#include "properties/claims/claims.hpp"
#include "properties/own/all_starts.hpp"
#include "properties/own/form.hpp"
#include "properties/own/many_steps.hpp"
#include "properties/own/one_step.hpp"
#include "properties/own/parameter_sweep.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck {
namespace {

using own::Applied;

bool has_irrational_function(const Formula& formula) {
  using enum Formula::Kind;
  const Formula::Kind kind = formula.kind();
  return kind == sqrt || kind == exp || kind == log ||
         (kind == power && formula.operands().back().is_number() &&
          denominator(formula.operands().back().number()) != 1) ||
         std::ranges::any_of(formula.operands(), has_irrational_function);
}

std::string values_text(const NamedValues<Rational>& values, const Theorem& theorem) {
  std::vector<std::string> parts;
  for (const auto& [key, entries] : values) {
    if (!theorem.reads(key) || key == list_key(symbol::kProbability) || key == symbol::kStep)
      continue;
    std::vector<std::string> shown;
    for (const Rational& entry : std::span(entries).first(std::min<std::size_t>(entries.size(), 6)))
      shown.push_back(short_text(entry));
    if (shown.size() < entries.size()) shown.emplace_back("...");
    parts.push_back(fmt::format("{} = {}", key, fmt::join(shown, " ")));
  }
  return parts.empty() ? "" : fmt::format(", at {}", fmt::join(parts, ", "));
}

/// What the claims of one theorem share.
class TheoremTrials {
 public:
  /// It may replace the start of the instance by one that violates the claim.
  using Check = Outcome (TheoremTrials::*)(const Applied&, Case&, Die&) const;

  TheoremTrials(Theorem theorem, TheoremOptions options)
      : theorem_(std::move(theorem)), options_(std::move(options)) {
    if (!options_.stated.scheme) options_.stated.scheme = std::make_shared<Scheme>(theorem_.method);
    options_.stated.method = options_.stated.scheme->name;
    std::vector<Formula> formulas = theorem_.formulas();
    std::ranges::copy(theorem_.method.formulas(), std::back_inserter(formulas));
    is_irrational_ =
        theorem_.method.is_inexact() || std::ranges::any_of(formulas, has_irrational_function);
  }

  /// The problems that the theorem's assumptions allow, as far as they can be arranged.
  [[nodiscard]] ProblemRecipe recipe(Operators operators) const {
    const Scheme& method = theorem_.method;
    ProblemRecipe recipe{
        .operators = operators,
        .uniform = method.shape().draws_uniformly() || method.fixed_operators() > 0 ||
                   !method.weights.empty(),
        .one_domain = theorem_.reads(symbol::kDelta2) || method.shape().keeps_points() ||
                      method.takes_elements_at_x(),
        .no_box = theorem_.reads(symbol::kDeltaTilde2),
        .symmetric = theorem_.convex,
        .noiseless = std::ranges::any_of(theorem_.given, [](const auto& condition) {
          return condition.left == Formula::named(symbol::kSigma2) && condition.right == 0;
        })};
    if (method.sampling == Sampling::none && !method.has(Scheme::Source::Kind::mean_element) &&
        method.fixed_operators() > 0) {
      recipe.count = method.fixed_operators();
    }
    for (const NamedValues<Rational>* values :
         {&method.values, &theorem_.values, &options_.stated.parameters}) {
      for (const auto& [key, entries] : *values) {
        if (entries.size() > 1) recipe.count = entries.size();
      }
    }
    const std::size_t batch = method.batch.is_number()
                                  ? numerator(method.batch.number()).convert_to<std::size_t>()
                                  : options_.stated.batch.value_or(1);
    recipe.least_operators = std::max(batch, method.fixed_operators());
    return recipe;
  }

  [[nodiscard]] Case generated(const Dice& dice, const ProblemRecipe& recipe) const {
    Case made = generate_problem(dice, recipe);
    made.instance.run = options_.stated;
    made.regimes.emplace_back(kGenerated);
    return made;
  }

  Outcome run(Check check, Case& swept, const Analysis& analysis, Die& die) const {
    RunSettings& run = swept.instance.run;
    if (!run.scheme) run.scheme = options_.stated.scheme;
    const NamedValues<Rational> constants =
        own::valid_constants(theorem_, analysis, swept.instance);
    own::sweep_parameters(swept, theorem_, analysis, constants, die);
    const auto shown = [&] {
      return values_text(own::values_of(theorem_, swept.instance, constants), theorem_);
    };
    try {
      const Applied applied(theorem_, analysis, swept.instance, constants);
      Outcome outcome = (this->*check)(applied, swept, die);
      std::erase(swept.regimes, kGenerated);
      outcome.is_irrational = is_irrational_;
      if (outcome.verdict != Verdict::violated) return outcome;
      own::state_constants(constants, swept.instance);
      outcome.detail += shown();
      return outcome;
    } catch (const FormulaError& error) {
      own::refuse(theorem_, FormulaError(error.what() + shown(), error.subject()));
    }
  }

  Outcome at_states(const Applied& applied, Case& /*swept*/, Die& /*die*/) const {
    return own::check_one_step(applied, applied.start(), blurs_kinks(*applied.setup().sum) ? 0 : 2);
  }

  Outcome at_all_starts(const Applied& applied, Case& swept, Die& /*die*/) const {
    own::AllStarts found = own::check_all_starts(applied);
    if (!found.witness) return found.outcome;
    RunSettings& run = swept.instance.run;
    run.x0 = std::move(found.witness->x0);
    run.w0 = std::move(found.witness->w0);
    run.a0.clear();
    return found.outcome;
  }

  Outcome at_the_worst_start(const Applied& applied, Case& swept, Die& die) const {
    constexpr double kBeyondRounding = 1 + 1e-10;
    const bool has_certificate = applied.setup().is_affine() && !theorem_.method.is_inexact();
    const Outcome estimate = has_certificate ? own::estimate_worst_start(applied) : Outcome();
    if (estimate.closeness > kBeyondRounding) return at_all_starts(applied, swept, die);
    Outcome outcome = own::check_one_step(applied, applied.start());
    outcome.closeness = std::max(outcome.closeness, estimate.closeness);
    outcome.lead = std::max(outcome.lead, estimate.lead);
    return outcome;
  }

  Outcome at_each_step(const Applied& applied, Case& swept, Die& die) const {
    constexpr std::uint64_t kStepsOnAGivenProblem = 100'000;
    std::uint64_t steps = kStepsOnAGivenProblem;
    if (std::ranges::count(swept.regimes, kGenerated) != 0) {
      const Setup& setup = applied.setup();
      const double work = setup.draw_count() * static_cast<double>(error_dimension(setup) + 1);
      steps = 4 + static_cast<std::uint64_t>(die.choose({200, 200, 200, 200, 1000}) / work);
    }
    steps = options_.steps.value_or(steps);
    swept.regimes.push_back(
        fmt::format("{} steps or more", power(10, decimal_exponent(steps)).str()));
    return own::check_steps(applied, steps);
  }

 private:
  static constexpr const char* kGenerated = "generated";

  Theorem theorem_;
  TheoremOptions options_;
  bool is_irrational_;
};

}  // namespace

Catalogue catalogue_of(const Theorem& theorem, const TheoremOptions& options) {
  constexpr std::uint64_t kStepsOfAClimb = 60;
  theorem.require_sense();
  const auto trials = std::make_shared<const TheoremTrials>(theorem, options);
  Catalogue catalogue;
  const auto add = [&](const char* id, const std::string& statement, Evidence evidence,
                       Operators operators, TheoremTrials::Check check) -> Claim& {
    return catalogue.claims.emplace_back(Claim{
        .id = theorem.name + '.' + id,
        .statement = statement,
        .evidence = evidence,
        .generate = [trials, recipe = trials->recipe(operators)](
                        const Dice& dice) { return trials->generated(dice, recipe); },
        .check = {},
        .sweep_and_check = [trials, check](
                               Case& swept, const Analysis& analysis,
                               Die& die) { return trials->run(check, swept, analysis, die); }});
  };
  const std::string statement = theorem.statement();
  if (theorem.at_most) {
    add("steps", statement, Evidence::first_steps, Operators::affine, &TheoremTrials::at_each_step);
    return catalogue;
  }
  add("step", statement, Evidence::sampled_states, Operators::any, &TheoremTrials::at_states);
  if (!theorem.method.is_inexact()) {
    add("certificate", "For every start of an affine problem: " + statement, Evidence::all_starts,
        Operators::affine, &TheoremTrials::at_all_starts);
  }
  add("search", "At the end of a climb towards a violation: " + statement, Evidence::sampled_states,
      Operators::piecewise_linear, &TheoremTrials::at_the_worst_start)
      .climb = kStepsOfAClimb;
  return catalogue;
}

}  // namespace proxcheck
