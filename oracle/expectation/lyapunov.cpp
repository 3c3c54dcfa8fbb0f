#include "oracle/expectation/lyapunov.hpp"

#include <algorithm>

namespace proxcheck {
namespace {

using PartKind = StatePart::Kind;

bool mentions_part(const Deviation& deviation, PartKind one, PartKind other) {
  return deviation.terms.contains({one}) || deviation.terms.contains({other});
}

}  // namespace

bool QuadraticForm::reads_elements() const {
  return std::ranges::any_of(squares, [](const Square& square) {
    return mentions_part(square.deviation, PartKind::stored, PartKind::stored_mean);
  });
}

void QuadraticForm::require_valid_for(const MethodShape& shape) const {
  if (squares.empty()) throw InputError("the Lyapunov function is empty");
  for (const auto& [weight, deviation] : squares) {
    if (weight < 0) throw InputError("the Lyapunov function has a square with a negative weight");
    for (const auto& [part, coefficient] : deviation.terms) {
      const bool is_vector = part.kind == PartKind::vector;
      if (part.kind == PartKind::x ||
          (is_vector ? part.position < shape.vectors() : shape.has_table()))
        continue;
      throw InputError(std::string("the Lyapunov function reads a ") +
                       (is_vector ? "vector" : "table") + " that " + std::string(shape.name) +
                       " does not keep");
    }
  }
}

Real Lyapunov::distance2(const RealState& state) const {
  return squared_distance(state.x, solution);
}

Real Lyapunov::operator()(const RealState& state) const {
  Real sum;
  if (has_form()) {
    for (const auto& square : form.squares) {
      sum.add_product(square.weight, squared_norm(stacked(square.deviation, state)));
    }
    return sum;
  }
  for (const RealVector& w : state.w) sum += squared_distance(w, solution);
  return distance2(state) + sum * weight;
}

RealVector Lyapunov::stacked(const Deviation& deviation, const RealState& state) const {
  const Index d = solution.size();
  const std::size_t count = mentions_part(deviation, PartKind::row, PartKind::stored) ? rows : 1;
  RealVector values(static_cast<Index>(count) * d);
  for (std::size_t i = 0; i < count; ++i) {
    for (const auto& [part, coefficient] : deviation.terms) {
      values.segment(static_cast<Index>(i) * d, d) += part_of(part, i, state) * Real(coefficient);
    }
  }
  return values;
}

RealVector Lyapunov::part_of(const StatePart& part, std::size_t i, const RealState& state) const {
  if (part.kind == PartKind::x) return state.x - solution;
  if (part.kind == PartKind::vector) return state.w.at(rows + part.position) - solution;
  if (part.kind == PartKind::row) return state.w.at(i) - solution;
  if (part.kind == PartKind::stored) {
    return elements.empty() ? state.table.at(i) : RealVector(state.table.at(i) - elements[i]);
  }
  const StatePart each{part.kind == PartKind::row_mean ? PartKind::row : PartKind::stored};
  RealVector sum(solution.size());
  for (std::size_t j = 0; j < rows; ++j) sum += part_of(each, j, state);
  return sum / Real(rows);
}

}  // namespace proxcheck
