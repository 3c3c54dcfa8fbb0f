#include "properties/generators/problems.hpp"

#include <numeric>

#include "properties/generators/matrices.hpp"
#include "properties/generators/terms.hpp"

namespace proxcheck {
namespace {

/// A multiple of I becomes a shift, as in a data row, so that the rank-one resolvents get run too.
void drop_scalar_matrices(Problem& problem) {
  for (auto& op : problem.operators) {
    if (op.matrix != ExactMatrix::Identity(op.dimension, op.dimension) * op.matrix(0, 0)) continue;
    op.shift = op.matrix(0, 0);
    op.matrix = ExactMatrix();
  }
}

}  // namespace

Rational generate_mu(Die& die) {
  return die.choose<Rational>({1, 1, 1, 2, fraction(1, 2), fraction(3, 7), fraction(1, 100), 50});
}

std::vector<Rational> generate_probabilities(Die& die, std::size_t n, bool uniform) {
  std::vector<Rational> weights(n, 1);
  if (die.once_in(3) && !uniform) {
    for (Rational& weight : weights) weight = die.choose({1, 2, 3, 5, 1000});
  }
  const Rational total = std::accumulate(weights.begin(), weights.end(), Rational(0));
  for (Rational& weight : weights) weight /= total;
  return weights;
}

Problem plant_solution(std::vector<ExactMatrix> matrices, std::vector<Rational> probabilities,
                       const ExactVector& solution, Die& die, bool noiseless) {
  const auto noise =
      die.choose<Rational>({1, 1, 1, 0, 1000, fraction(1, 1000)}) * (noiseless ? 0 : 1);
  Problem problem{{}, std::move(probabilities)};
  ExactVector mean = ExactVector::Zero(solution.size());
  for (std::size_t i = 0; i < matrices.size(); ++i) {
    const ExactVector at_solution = die.vector(solution.size()) * noise;
    mean += at_solution * problem.probabilities[i];
    ExactVector offset = at_solution - product(matrices[i], solution);
    problem.operators.push_back(affine_operator(std::move(matrices[i]), std::move(offset)));
  }
  for (auto& op : problem.operators) op.offset -= mean;
  return problem;
}

Case generate_problem(const Dice& dice, const ProblemRecipe& recipe) {
  Die shape = dice.shape();
  Die entries = dice.entries();
  Die terms = dice.terms();
  const auto usual = static_cast<std::size_t>(
      std::min(recipe.most_operators, shape.choose({1, 2, 2, 2, 3, 3, 4, 5})));
  const std::size_t n =
      recipe.count.value_or(usual + std::max<std::size_t>(recipe.least_operators, 1) - 1);
  const Index d = shape.choose({1, 1, 2, 2, 2, 3, 3, 4});
  const Rational mu = generate_mu(shape);
  auto [matrices, regime] = generate_matrices(shape, entries, n, d, mu);
  // The symmetric part of a matrix is as strongly monotone as the matrix, and is a Hessian.
  for (ExactMatrix& matrix : matrices) {
    if (recipe.symmetric) matrix = ExactMatrix((matrix + matrix.transpose()) / Rational(2));
  }
  const ExactVector solution = shape.vector(d);
  std::vector<Rational> probabilities = generate_probabilities(shape, n, recipe.uniform);
  Problem problem = plant_solution(std::move(matrices), std::move(probabilities), solution, shape,
                                   recipe.noiseless);
  std::vector<std::string> regimes{regime};
  add_terms(problem, solution, recipe, terms, regimes);
  if (!shape.once_in(2)) drop_scalar_matrices(problem);
  if (recipe.symmetric) regimes.emplace_back("symmetrised");
  if (n == 1) regimes.emplace_back("n = 1");
  if (d == 1) regimes.emplace_back("d = 1");
  if (!problem.is_uniform()) regimes.emplace_back("unequal probabilities");
  return {instance_of(std::move(problem)), std::move(regimes)};
}

}  // namespace proxcheck
