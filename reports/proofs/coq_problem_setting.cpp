#include <fmt/format.h>
#include <fmt/ranges.h>

#include "reports/proofs/coq_setting.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck::worst_case {
namespace {

template <class Numbers>
std::string coq_numbers(const Numbers& numbers) {
  std::vector<std::string> texts;
  texts.reserve(static_cast<std::size_t>(numbers.size()));
  for (const Rational& x : numbers) texts.push_back(exact_text(x));
  return fmt::format("[{}]", fmt::join(texts, "; "));
}

std::string coq_matrix(const ExactMatrix& matrix) {
  std::vector<std::string> rows;
  for (Index i = 0; i < matrix.rows(); ++i) rows.push_back(coq_numbers(ExactVector(matrix.row(i))));
  return fmt::format("[{}]", fmt::join(rows, "; "));
}

std::string coq_matrix_of(const Callee& callee, const CoqStep& step) {
  using Kind = Callee::Kind;
  if (callee.kind == Kind::regulariser) return "[]";
  if (callee.kind == Kind::mean) return "Bmean";
  return callee.kind == Kind::drawn && step.draws() ? "(B i)"
                                                    : fmt::format("(B {})", callee.number);
}

/// How many numbers the state has.
std::size_t order_within_coq(const Step& step, const Problem& problem) {
  constexpr std::size_t kLargestOrder = 32;
  using Kind = Step::Line::Kind;
  std::size_t vectors = 0;
  for (const Step::Line& line : step.lines) {
    if (line.kind == Kind::vector) ++vectors;
    if (line.kind == Kind::row) vectors += problem.size();
  }
  const std::size_t order = vectors * static_cast<std::size_t>(problem.dimension());
  if (order <= kLargestOrder) return order;
  throw Inexpressible(fmt::format(
      "a Coq certificate is written for a state of at most {} numbers, and this one has {}; "
      ".py, .json and .tex take more, and that of `worst-case` covers any size",
      kLargestOrder, order));
}

/// Exact elimination is slow in Coq, so it is tried last, and only where the bound is attained.
std::string coq_precisions(const Checked& checked, std::size_t order) {
  long decades = 0;
  for (const WeightedSquare& square : checked.remainder) {
    decades = std::max(decades, std::abs(decimal_exponent(square.weight)));
  }
  return fmt::format("[Checker.Bits 56; Checker.Bits {}{}]", 128 + 8 * decades,
                     checked.remainder.size() < order ? "; Checker.Exact" : "");
}

}  // namespace

CoqSetting coq_setting(const ProblemProof& proof, const CoqStep& step, const Checked& checked) {
  const Problem& problem = *proof.problem;
  const std::size_t order = order_within_coq(step.step(), problem);
  const Index d = problem.dimension();
  std::vector<std::string> matrices;
  ExactMatrix mean = ExactMatrix::Zero(d, d);
  for (std::size_t i = 0; i < problem.size(); ++i) {
    const ExactMatrix matrix = linear_part(problem.operators[i]);
    matrices.push_back(coq_matrix(matrix));
    mean += matrix * problem.probabilities[i];
  }
  CoqSetting setting{.subject = "the linear part of one problem, whose solution is the origin",
                     .words = "matrix_words",
                     .checker = {"rounding", "matrices"},
                     .certify = step.draws()
                                    ? "certify draws chances"
                                    : "certify Checker.certain Checker.certain_probability"};
  setting.certify += ' ' + coq_precisions(checked, order);
  setting.declarations =
      fmt::format("Notation H := (coordinates {}).\n{}", d, coq_draws(step, problem.size()));
  if (step.draws()) {
    setting.declarations += fmt::format("Hypothesis chances : has_probabilities {}.\n",
                                        coq_numbers(problem.probabilities));
  }
  setting.declarations += fmt::format(
      "\n(* The matrix of operator i. *)\nLet B (i : nat) : matrix := nth i [\n  {}] [].\n",
      fmt::join(matrices, ";\n  "));
  if (step.step().calls(Callee::Kind::mean)) {
    setting.declarations += fmt::format("Let Bmean : matrix := {}.\n", coq_matrix(mean));
  }
  setting.rests.resize(step.step().registers);
  setting.mean_rests = setting.rests;
  for (std::size_t line = 0; line < step.step().lines.size(); ++line) {
    const Step::Line& call = step.step().lines[line];
    setting.callees.push_back(fmt::format("(linear {} {})", d, coq_matrix_of(call.callee, step)));
    if (!call.is_call()) continue;
    setting.step_facts.push_back(fmt::format("(fun i : nat => {})", coq_call(step, line)));
    if (line < step.step().registers) setting.state_facts.push_back(setting.step_facts.back());
  }
  return setting;
}

}  // namespace proxcheck::worst_case
