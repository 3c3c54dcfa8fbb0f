#pragma once

#include <map>
#include <string>
#include <vector>

#include "oracle/worst_case/step.hpp"

namespace proxcheck::worst_case {

/// A rational in Coq, which may stand beside any operator.
std::string coq_number(const Rational& x);

/// Σ coefficient·vector in Coq, by the text of each vector.
std::string coq_sum(const std::map<std::string, Rational>& terms);

/// Spells the vectors of a step in the words of templates/coq/vocabulary.v.
class CoqStep {
 public:
  /// What a vector is a function of.
  enum class Depends { nothing, index, batch };

  /// With one operator, nothing is drawn and a table is one vector. Without absolute errors,
  /// a resolvent that may have one is exact. Inexpressible if the checker cannot read the step.
  CoqStep(Step step, bool one_operator, bool absolute_errors);

  [[nodiscard]] const Step& step() const { return step_; }
  [[nodiscard]] bool draws() const { return draws_; }
  [[nodiscard]] bool draws_batch() const { return draws_ && step_.batch > 1; }
  [[nodiscard]] bool varies(std::size_t line) const { return depends_[line] == Depends::index; }

  /// Is it an inexact resolvent that may err?
  [[nodiscard]] bool errs(std::size_t line) const;

  /// The definition of each parameter.
  [[nodiscard]] std::string parameters() const;

  /// In terms of the parameters, where Coq's rationals can say it.
  [[nodiscard]] std::string number(const Step::Number& number) const;

  /// At the drawn index i.
  [[nodiscard]] std::string vector(std::size_t line) const;
  [[nodiscard]] std::string sum(const Step::Sum& terms) const;

  /// E V⁺, where V takes the registers in their order.
  [[nodiscard]] std::string expected_next() const;

 private:
  [[nodiscard]] Depends dependence_of(const Step::Sum& terms) const;
  [[nodiscard]] Depends dependence_of(const Step::Line& line) const;
  [[nodiscard]] std::string next(std::size_t line, const Step::Sum& value) const;

  Step step_;
  bool draws_;
  bool absolute_errors_;
  std::vector<Depends> depends_;
};

}  // namespace proxcheck::worst_case
