#pragma once

#include <functional>
#include <string>
#include <vector>

#include "oracle/worst_case/step.hpp"
#include "reports/json.hpp"

// Sums as people write them, for text, Python and LaTeX alike.
namespace proxcheck::worst_case {

struct Summand {
  Rational factor;
  std::string name;
};

/// Such as "x - 0.5 w", in pieces that each begin with their sign. `scaled` writes a positive
/// factor other than 1 before a name.
std::vector<std::string> signed_terms(
    const std::vector<Summand>& summands,
    const std::function<std::string(const Rational&, const std::string&)>& scaled);

/// Whether a formula is written with a minus before it, and the formula without that.
std::pair<bool, Formula> split_sign(const Formula& formula);

/// Such as "|x|^2 + 0.5 sum |w - mean(w)|^2", where each name stands for its deviation from rest.
std::string lyapunov_text(const QuadraticForm& lyapunov, const Step& step);

/// Such as "mu = 1, delta2 = 4", from what `class_json` gives.
std::string class_text(const Json& settings);

}  // namespace proxcheck::worst_case
