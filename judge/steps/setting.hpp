#pragma once

#include <functional>
#include <set>

#include "judge/digits.hpp"
#include "judge/steps/model.hpp"
#include "judge/survey.hpp"

namespace proxcheck::judge {

/// Which element of A_i(x⁺) a table stores.
enum class Entries { resolvent, least_norm, any };

/// Whether h comes from a draw that the log does not show, and if so which slot is then written.
enum class SecondDraw { none, writes_own_slot, writes_logged_slot };

/// A mistake that the judged program is supposed to make. The default is none.
struct Fault {
  std::function<Stepper<Wide>(Stepper<Wide>)> wrap{};
  /// The step size that is used throughout, in place of the stated one.
  std::function<Wide(Wide gamma)> step{};
  /// How much an error in γh moves x⁺, if that is not the resolvent's contraction.
  std::function<Wide(Wide gamma, Wide contraction)> gain{};
  SecondDraw second_draw = SecondDraw::none;
  /// Makes another method of the same form x⁺ = J(z), which differs in how it finds z.
  std::function<Stepper<Wide>(Stepper<Wide>)> rewrite{};
  bool moves_forward = false;   ///< so an error in x is not contracted, but stretched by 1 + γΛ
  bool writes_table = false;    ///< so no convention says what the table holds
  bool only_in_memory = false;  ///< each step is the method's own, from what the memory holds
  std::function<void(Scheme&)> revise{};  ///< for a method that is followed by its scheme

  /// If so, z − x⁺ need not lie in γA_i(x⁺), and only recomputing a step can test it.
  [[nodiscard]] bool breaks_inclusion() const { return wrap || second_draw != SecondDraw::none; }
};

/// A replay across gaps follows at most so many ways of taking sides at kinks.
constexpr std::size_t kMostForks = 1'024;

/// All that one replay of a trace assumes.
struct Setting {
  const RunSettings& run;
  const Survey& survey;
  Model& model;
  const JudgedMethod& method;
  std::set<Convention> conventions;
  Entries entries;
  Fault fault;
  Printing printing;
  Roundoff roundoff;
  Wide tolerance;
  const UnevenPrinting* uneven = nullptr;  ///< if given, it takes the place of `printing`
  Unevenness unevenness = Unevenness::none;
  std::size_t most_forks = kMostForks;

  [[nodiscard]] bool accepts(Convention convention) const {
    return conventions.contains(convention);
  }

  /// A stated vector as the program holds it: rounded, and with a zero for a bias.
  [[nodiscard]] Estimate stated(const ExactVector& exact) const {
    Estimate x{WideVector::Zero(model.dimension())};
    for (Index j = 0; j < exact.size(); ++j) x.value[j] = widened(exact[j]);
    x.radius = (x.value.cwiseAbs() * roundoff.unit).array() + roundoff.tiny;
    return x;
  }

  /// Point i of w0, which by default is the start.
  [[nodiscard]] Estimate starting_point(std::size_t i, const Estimate& start) const {
    return run.w0.empty() ? start : stated(run.w0[i]);
  }
};

}  // namespace proxcheck::judge
