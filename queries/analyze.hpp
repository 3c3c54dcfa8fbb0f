#pragma once

#include <vector>

#include "properties/application.hpp"

namespace proxcheck {

/// What a theorem guarantees at its best step.
struct Advice {
  std::string method;
  std::string theorem;
  std::string theorem_id;
  std::optional<Rational> p{};
  std::optional<Rational> best_step{};
  std::optional<Rational> step_limit{};
  std::optional<Rational> rate{};
  std::optional<Integer> iterations{};
  std::optional<Integer> operator_calls{};  ///< expected, those of the start included
  std::string note{};                       ///< why there is no advice, or what is special about it
};

struct AnalyzeResult {
  /// `holds` unless a stated constant is not valid, or the solution is beyond the work limit.
  Verdict verdict = Verdict::holds;
  std::string reason{};  ///< why it does not hold, or else why no step is advised
  std::size_t n = 0;
  Index dimension = 0;
  Known<Enclosure> mu{};
  Known<Enclosure> lipschitz{};
  Known<Enclosure> sigma2{};
  Known<Enclosure> delta2{};
  Known<Enclosure> delta_tilde2{};
  Known<std::vector<Enclosure>> solution{};
  Rational accuracy{};  ///< the fraction of V⁰ that the iteration counts reach
  std::vector<Advice> advice{};
  std::vector<std::string> hints{};  ///< what to change about the data to get better steps
};

AnalyzeResult analyze(const Subject& subject, const Analysis& analysis, const Instance& instance,
                      const Rational& accuracy);

}  // namespace proxcheck
