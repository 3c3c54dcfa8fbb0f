#include "properties/builtin_problems.hpp"

#include <array>

#include "properties/paper_saddle.hpp"

namespace proxcheck {
namespace {

Problem with_offsets(Problem problem, const ExactVector& offset) {
  problem.operators.front().offset = offset;
  problem.operators.back().offset = -offset;
  return problem;
}

Problem opposite_rotations() {
  return uniform_sum<Rational>({affine_operator(ExactMatrix{{1, 10}, {-10, 1}}),
                                affine_operator(ExactMatrix{{1, -10}, {10, 1}})});
}

struct Builtin {
  std::string_view name;
  Problem (*make)();
};

constexpr std::array kBuiltins{
    Builtin{"paper-example", [] { return paper_example(0); }},
    Builtin{"paper-example-strong", [] { return paper_example(1); }},
    Builtin{"paper-saddle", [] { return paper_saddle(kPaperSaddleSeed); }},
    Builtin{"tight",
            [] {
              return with_offsets(diagonal_problem({{1}, {1}}), ExactVector::Ones(1));
            }},
    Builtin{"rotations", [] { return with_offsets(opposite_rotations(), ExactVector::Ones(2)); }},
    Builtin{"diagonal",
            [] {
              return with_offsets(diagonal_problem({{1, 1}, {1, 3}}), ExactVector::Ones(2));
            }},
};

}  // namespace

Problem paper_example(const Rational& mu) {
  const auto line = [&](const Rational& slope, const Rational& offset) {
    auto op = affine_operator<Rational>(ExactMatrix::Constant(1, 1, slope + mu),
                                        ExactVector::Constant(1, offset - mu));
    op.abs.push_back({1, ExactVector::Ones(1)});
    return op;
  };
  return uniform_sum<Rational>({line(0, 2), line(4, -6)});
}

Problem diagonal_problem(std::initializer_list<std::initializer_list<Rational>> diagonals) {
  std::vector<Operator<Rational>> operators;
  for (const auto& diagonal : diagonals) {
    ExactMatrix matrix = ExactMatrix::Zero(std::ssize(diagonal), std::ssize(diagonal));
    for (Index j = 0; j < matrix.rows(); ++j) matrix(j, j) = std::data(diagonal)[j];
    operators.push_back(affine_operator(std::move(matrix)));
  }
  return uniform_sum(std::move(operators));
}

Instance builtin_problem(std::string_view name) {
  for (const Builtin& builtin : kBuiltins) {
    if (builtin.name == name) return instance_of(builtin.make());
  }
  throw InputError("builtin:" + std::string(name) + ": no such problem; choose one of " +
                   builtin_problem_names());
}

std::string builtin_problem_names() {
  std::string names;
  for (const Builtin& builtin : kBuiltins) names += ", " + std::string(builtin.name);
  return names.substr(2);
}

}  // namespace proxcheck
