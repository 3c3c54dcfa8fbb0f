#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "properties/application.hpp"
#include "properties/generators/problems.hpp"

namespace proxcheck {

/// What a check found on one instance.
struct Outcome {
  Verdict verdict = Verdict::holds;
  std::string detail{};  ///< why, unless it holds
  /// The greatest value ÷ bound met. It is for reports, and no verdict rests on it.
  std::optional<double> closeness{};
  bool contracts = true;  ///< false if the factor was 1 or more, so that it shows no convergence
  /// (value − bound) ÷ the change that the bound promises, for a search. Nor does one rest on this.
  std::optional<double> lead{};
  bool is_irrational = false;  ///< the claim is, so that enclosures cannot decide an equality

  /// Each of these adds one condition, described by `what`.
  void require(Verdict condition, std::string_view what);
  void require_at_most(const Real& value, const Real& bound, std::string_view what);
  void require_equal(const Real& value, const Real& wanted, std::string_view what);
};

/// Runs `check` up the ladder of precisions, on a fresh Outcome each time.
Outcome decide_outcome(const std::function<void(Outcome&)>& check);

/// An instance with every setting stated, and what to run on it.
struct Trial {
  const Subject& subject;
  const Analysis& analysis;
  const Instance& instance;
  const Bound* bound = nullptr;  ///< the one that is tried; by default the method's first

  [[nodiscard]] const Problem& problem() const { return analysis.problem(); }
  [[nodiscard]] const Bound& guarantee() const {
    return bound != nullptr ? *bound : subject.about(*instance.run.method);
  }
  [[nodiscard]] Application application() const { return {guarantee(), analysis, instance}; }

  /// These need none of the theorem's assumptions.
  [[nodiscard]] Setup setup() const;
  [[nodiscard]] Start<ExactVector> start() const;
  [[nodiscard]] Sampler sampler() const;
};

enum class Evidence {
  all_starts,      ///< certified for every start of each instance
  sampled_states,  ///< exact at generated states
  formulas,        ///< an exact relation between formulas, at generated parameters
  witness,         ///< computed from one fixed counterexample
  first_steps,     ///< exact for the first steps from generated starts
};

std::string_view name_of(Evidence evidence);

/// One statement, defined once. `verify` and the RapidCheck tests both run it.
struct Claim {
  std::string id;  ///< it begins with the id of its bound and a dot, if it has one
  std::string statement;
  Evidence evidence = Evidence::sampled_states;
  std::string method{};  ///< whose settings are swept; empty for each method in turn
  std::string proof{};   ///< the Coq theorem that proves it in general, if any
  std::function<Case(const Dice&)> generate;
  /// Depends on the trial alone, so a saved instance replays it. It may throw Unavailable.
  std::function<Outcome(const Trial&)> check;
  /// For an erratum: the corrected statement. The claim itself is then expected to be violated.
  std::string repair{};
  /// With no `method`: whether it is claimed of this one. By default it is claimed of all.
  std::function<bool(const Bound&)> concerns{};
  /// On a given problem it runs only if it, or its method, is asked for.
  bool on_request = false;
  /// It differs from another claim only in its generator, so a given problem leaves it out.
  bool repeats_another = false;
  /// For a user's theorem, in place of the usual sweep and of `check`. It leaves a witness in the
  /// case, and may throw Unavailable.
  std::function<Outcome(Case&, const Analysis&, Die&)> sweep_and_check{};
  /// If it is not 0, each case is the end of a search of so many steps, and there are fewer.
  std::uint64_t climb = 0;
  /// It asks only for certificates and expectations, which reach a large problem.
  bool has_proof_in_double = false;

  [[nodiscard]] bool is_erratum() const { return evidence == Evidence::witness; }
  [[nodiscard]] Verdict expected() const {
    return is_erratum() ? Verdict::violated : Verdict::holds;
  }
};

/// A generator of general problems.
std::function<Case(const Dice&)> problems(const ProblemRecipe& recipe);

/// The problems that a theorem's assumptions allow, as far as they can be arranged.
ProblemRecipe recipe_for(const Bound& guarantee, Operators operators);

/// A generator of those problems.
std::function<Case(const Dice&)> problems_for(const Bound& guarantee, Operators operators);

}  // namespace proxcheck
