#include "judge/vectors/shelf.hpp"

#include <fmt/format.h>

#include "judge/vectors/kinks.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck::vectors {

Draft drawn_problem(Ingredients& parts, const OperatorKind& kind, std::size_t n) {
  const Rational mu = power(2, -static_cast<long>(parts.below(3)));
  const auto d = static_cast<Index>(2 + parts.below(2));
  Draft draft{parts.problem(kind, n, d, mu), mu};
  draft.run.x0 = parts.vector(d, 2);
  return draft;
}

Draft drawn_run(Ingredients& parts, const OperatorKind& kind, const MethodShape& shape) {
  Draft draft = drawn_problem(parts, kind, 3 + parts.below(2));
  Problem& problem = draft.problem;
  if (!shape.draws_uniformly() && parts.below(3) == 0) {
    problem.probabilities.assign(problem.size(), fraction(1, 4));
    problem.probabilities.back() = fraction(1, 8);
    problem.probabilities.front() = fraction(problem.size() == 3 ? 5 : 3, 8);
  }
  if (parts.below(3) == 0) draft.run.w0.resize(shape.points(problem.size()));
  for (ExactVector& w : draft.run.w0) {
    w = parts.vector(problem.dimension(), 2);
    confine_to_domain(problem.operators.front(), w);
  }
  confine_to_domain(problem.operators.front(), *draft.run.x0);
  return draft;
}

Kink kink_of(const Operator<Rational>& op, ExactVector x) {
  ExactVector span = ExactVector::Zero(op.dimension);
  if (!op.abs.empty()) {
    x = op.abs.front().center;
    span.setConstant(2 * op.abs.front().weight);
  } else if (op.loss) {
    x[0] += op.loss->label - op.loss->predict(x);
    op.loss->add_features(-op.loss->label, span);
  } else {
    x.setZero();
    x[0] = *op.box[0].lower;
    x[1] = *op.box[1].upper;
    span[0] = -1;
    span[1] = 1;
  }
  ExactVector end;
  least_norm_element(op, x, end);
  if (!op.abs.empty()) end -= span / Rational(2);
  return {std::move(x), std::move(end), std::move(span)};
}

void Shelf::add(std::string_view kind, std::string_view detail, std::string_view comment,
                const Gammas& gammas, std::size_t steps, const Drafter& draft, bool needs_double) {
  for (const Rational& gamma : gammas) {
    const std::string step = decimal_text(gamma, kVectorDigits);
    recipes_.push_back(
        {fmt::format("{}/{}/{}{}gamma-{}", group_, kind, detail, detail.empty() ? "" : "-", step),
         std::string(kind), fmt::format("{}, at gamma = {}.", comment, step),
         std::string(shape_.name), gamma, steps, draft, needs_double});
  }
}

}  // namespace proxcheck::vectors
