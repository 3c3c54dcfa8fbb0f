#pragma once

#include "queries/worst_case/answer.hpp"

namespace proxcheck::worst_case {

/// One question at several values of a parameter, or of a constant of the class.
struct Sweep {
  std::string name;  ///< as in formulas, such as "gamma" or "delta_tilde2"
  std::vector<Rational> values;
  std::vector<Answer> answers{};
};

/// An unknown name is an InputError.
Sweep sweep(const Question& question, const std::string& name, std::vector<Rational> values);

/// So many values from `first` to `last`, with equal ratios but for rounding.
std::vector<Rational> geometric_values(const Rational& first, const Rational& last,
                                       std::size_t count);

/// Each of the paper's four theorems at its best step, beside the best step that can be proven.
std::vector<Sweep> paper_sweeps();

}  // namespace proxcheck::worst_case
