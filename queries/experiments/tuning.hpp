#pragma once

#include <functional>
#include <vector>

#include "src/multiprecision/rational.hpp"

namespace proxcheck {

/// The step size of least cost among the candidates and a search of two-digit numbers: a coarse
/// grid from `low` to `high`, even in the logarithm, and then finer ones around the best so far.
Rational tuned_step(double low, double high, const std::vector<Rational>& candidates,
                    const std::function<double(const Rational& gamma)>& cost);

}  // namespace proxcheck
