#include "oracle/constants/size_limits.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace proxcheck {
namespace {

/// n·dᵏ, in floating point because it may overflow.
double size_measure(std::size_t operators, Index dimension, int exponent) {
  return static_cast<double>(operators) * std::pow(dimension, exponent);
}

template <class Predicate>
std::size_t count_operators(const Problem& problem, Predicate predicate) {
  return static_cast<std::size_t>(std::ranges::count_if(problem.operators, predicate));
}

double cost_of_factoring(const Problem& problem) {
  const auto has_matrix = [](const Operator<Rational>& op) { return op.matrix.size() != 0; };
  return size_measure(count_operators(problem, has_matrix), problem.dimension(), 3);
}

void refuse_if(bool too_large, std::size_t operators, Index dimension, std::string_view purpose) {
  if (!too_large) return;
  throw WorkLimit(fmt::format("the problem (n = {}, d = {}) is too large to {}", operators,
                              dimension, purpose));
}

}  // namespace

bool is_large(std::size_t operators, Index dimension) {
  return operators > 2000 || size_measure(operators, dimension + 4, 3) > 4e6;
}

void require_affordable_spectra(const Problem& problem) {
  refuse_if(cost_of_factoring(problem) > 1e8, problem.size(), problem.dimension(),
            "certify the eigenvalues of its matrices");
}

void require_affordable_solution(const Problem& problem) {
  const Index d = problem.dimension();
  // Kinks need exact pivoting, with a pass over all the hinges for about each one of them.
  const std::size_t hinges =
      count_operators(problem, [](const auto& op) { return op.template has<terms::ridge>(); });
  refuse_if(d > (problem.is_affine() ? 400 : 80) || size_measure(problem.size(), d, 1) > 5e6 ||
                size_measure(hinges * hinges, d, 1) > 4e9,
            problem.size(), d, "certify its solution");
}

void require_affordable_elements(std::size_t operators, Index dimension) {
  refuse_if(size_measure(operators, dimension, 1) > 1e6, operators, dimension,
            "hold an element of each operator");
}

void require_affordable_maps(std::size_t operators, Index dimension, Index order) {
  refuse_if(is_large(operators, dimension) && size_measure(operators, order, 3) > 5e7, operators,
            dimension, "follow each draw in fractions, and no proof in double was found");
}

void require_affordable_blocks(std::size_t operators, Index dimension) {
  refuse_if(
      size_measure(operators, dimension, 3) > 3e7 || size_measure(operators, dimension, 2) > 4e6,
      operators, dimension, "certify a method with a table");
}

void require_affordable_cases(const Problem& problem) {
  refuse_if(cost_of_factoring(problem) > 2e7 ||
                size_measure(problem.size(), problem.dimension(), 1) > 1e6,
            problem.size(), problem.dimension(), "verify the claims on");
}

}  // namespace proxcheck
