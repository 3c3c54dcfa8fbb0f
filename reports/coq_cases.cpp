#include "reports/coq_cases.hpp"

#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace proxcheck {
namespace {

std::string coq(const Rational& x) {
  return fmt::format("({} # {})", numerator(x).str(), denominator(x).str());
}
std::string coq(const Draw<>& draw) { return fmt::format("({}, {})", draw.sample, draw.coin); }
std::string coq(const ExactVector& v);
std::string coq(const Operator<Rational>& op);
std::string coq(const ProofCases::Formulas& formulas);
std::string coq(const ProofCases::Path& path);

template <class Items>
std::string coq_list(const Items& items, const char* separator = "; ") {
  std::vector<std::string> texts;
  texts.reserve(static_cast<std::size_t>(items.size()));
  for (const auto& item : items) texts.push_back(coq(item));
  return fmt::format("[{}]", fmt::join(texts, separator));
}

std::string coq(const ExactVector& v) { return coq_list(v); }

std::string coq(const Operator<Rational>& op) {
  std::vector<ExactVector> rows;
  for (Index i = 0; i < op.dimension; ++i) rows.emplace_back(op.matrix.row(i));
  return fmt::format("({}, {})", coq_list(rows), coq(op.offset));
}

std::string coq(const ProofCases::Formulas& formulas) {
  const Parameters& c = formulas.parameters;
  return fmt::format("FormulaCase {} {} {} {} {} {} {} {} {} {}", coq(c.mu), coq(c.spread2),
                     coq(formulas.sigma2), coq(c.gamma), coq(c.p), coq(formulas.distance2),
                     c.n.str(), formulas.k, coq_list(formulas.outputs), coq_list(formulas.roots));
}

std::string coq(const ProofCases::Path& path) {
  const std::map<std::string, std::string> constructors{
      {"sppm", "Sppm"}, {"sppm-oc", "SppmOc"}, {"l-svrp", "LSvrp"}, {"point-saga", "PointSaga"}};
  const Problem& problem = *path.instance.problem;
  const RunSettings& run = path.instance.run;
  return fmt::format("PathCase {} {} {} {} {} {} {} {}", constructors.at(*run.method),
                     coq_list(problem.operators), coq_list(problem.probabilities), coq(*run.gamma),
                     coq(*run.x0), coq_list(run.w0), coq_list(path.draws), coq_list(path.iterates));
}

}  // namespace

std::string coq_text(const ProofCases& cases) {
  return fmt::format(
      "From Proxcheck Require Import Tie.\n\n"
      "Definition formula_cases : list formula_case :=\n {}.\n\n"
      "Definition path_cases : list path_case :=\n {}.\n",
      coq_list(cases.formulas, ";\n  "), coq_list(cases.paths, ";\n  "));
}

}  // namespace proxcheck
