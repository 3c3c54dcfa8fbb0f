#include "oracle/worst_case/affine_forms.hpp"

#include <algorithm>

#include "oracle/expectation/process.hpp"
#include "oracle/worst_case/linear_step.hpp"
#include "src/interruption.hpp"

namespace proxcheck::worst_case {
namespace {

using ExactStep = LinearStep<Rational>;
/// The rows of each register, as maps of the error. A vector has one.
using AffineState = std::vector<std::vector<ExactMatrix>>;

ExactMatrix mean_of_rows(const std::vector<ExactMatrix>& rows) {
  ExactMatrix total = rows.front();
  for (std::size_t i = 1; i < rows.size(); ++i) total += rows[i];
  return total / Rational(rows.size());
}

AffineState coordinates_of(const Step& step, const std::vector<ExactMatrix>& operators,
                           Index order) {
  const Index d = operators.front().rows();
  AffineState state(step.registers);
  Index next = 0;
  for (std::size_t r = 0; r < step.registers; ++r) {
    const Step::Line& line = step.lines[r];
    for (std::size_t i = 0; i < (line.kind == Step::Line::Kind::vector ? 1 : operators.size());
         ++i) {
      if (line.kind == Step::Line::Kind::stored) {
        state[r].push_back(times(operators[i], state[line.position][i]));
        continue;
      }
      ExactMatrix& map = state[r].emplace_back(ExactMatrix::Zero(d, order));
      for (Index j = 0; j < d; ++j) map(j, next++) = 1;
    }
  }
  return state;
}

void add_lyapunov(Form& form, const Rational& probability, const QuadraticForm& lyapunov,
                  const Step& step, const AffineState& state) {
  for (const auto& [weight, root] : lyapunov.squares) {
    std::vector<ExactMatrix> values{state[0][0] * Rational(0)};
    for (const auto& [part, factor] : root.terms) {
      const std::vector<ExactMatrix>& rows = state[step.line_of(part)];
      if (is_per_row(part)) values.resize(rows.size(), ExactMatrix(values.front()));
      const ExactMatrix shared = is_per_row(part) ? ExactMatrix() : mean_of_rows(rows);
      for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] += (is_per_row(part) ? rows[i] : shared) * factor;
      }
    }
    for (const ExactMatrix& value : values) {
      for (Index i = 0; i < value.rows(); ++i) {
        Linear row;
        for (Index j = 0; j < value.cols(); ++j) row.add(static_cast<std::size_t>(j), value(i, j));
        add_outer(form, probability * weight, row, row);
      }
    }
  }
}

/// The size of the error.
Index affordable_order(const Step& step, const Problem& problem) {
  constexpr Index kLargestOrder = 64;
  constexpr double kMostDraws = 2000;
  if (!problem.is_affine()) throw InputError("the operators are not affine");
  if (step.batch == 0 || step.batch > problem.size()) {
    throw InputError("the size of the batch is not between 1 and n");
  }
  if ((step.has_table() || step.batch > 1) && !problem.is_uniform()) {
    throw InputError(step.method + " draws uniformly, but the probabilities are not equal");
  }
  Index order = 0;
  for (const Step::Line& line : step.lines) {
    if (line.kind == Step::Line::Kind::vector) order += problem.dimension();
    if (line.kind == Step::Line::Kind::row)
      order += problem.dimension() * std::ssize(problem.operators);
    if (line.is_inexact())
      throw Inexpressible("no certificate is written for inexact resolvents on one problem");
    if (line.callee.number >= problem.size()) throw InputError("the problem has too few operators");
  }
  if (order > kLargestOrder || count_batches(problem.size(), step.batch) > kMostDraws) {
    throw WorkLimit(
        "a certificate is written only for a state of at most 64 numbers, and 2000 draws");
  }
  return order;
}

std::vector<ExactStep::Slot> slots_of(const std::vector<bool>& drawn, const AffineState& state,
                                      const Step& step) {
  std::vector<ExactStep::Slot> slots;
  for (std::size_t i = 0; i < drawn.size(); ++i) {
    if (!drawn[i]) continue;
    slots.push_back({i, Rational(1) / step.batch, {}});
    for (const auto& rows : state)
      slots.back().values.push_back(rows[std::min(i, rows.size() - 1)]);
  }
  return slots;
}

AffineState successor(AffineState state, const Step::Branch& branch,
                      const std::vector<ExactStep::Slot>& slots) {
  for (const auto& [line, next] : branch.next) {
    for (const ExactStep::Slot& slot : slots) {
      state[line][std::min(slot.number, state[line].size() - 1)] = ExactStep::sum(next, slot);
    }
  }
  return state;
}

}  // namespace

ExactMatrix AffineForms::matrix_of(const Form& form) const {
  ExactMatrix matrix = ExactMatrix::Zero(order, order);
  for (const auto& [place, entry] : form.terms) {
    const auto i = static_cast<Index>(place.first);
    const auto j = static_cast<Index>(place.second);
    matrix(i, j) = matrix(j, i) = entry;
  }
  return matrix;
}

AffineForms affine_forms(const Step& step, const Problem& problem, const QuadraticForm& lyapunov) {
  const Index order = affordable_order(step, problem);
  std::vector<ExactMatrix> operators;
  for (const auto& op : problem.operators) operators.push_back(linear_part(op));
  const ExactStep linear(step, operators, problem.probabilities);
  const AffineState state = coordinates_of(step, operators, order);
  std::vector<ExactMatrix> means;
  for (const auto& rows : state) means.push_back(mean_of_rows(rows));

  AffineForms forms{{}, {}, order};
  add_lyapunov(forms.before, 1, lyapunov, step, state);
  const Rational batches(std::lround(count_batches(problem.size(), step.batch)));
  std::vector<bool> drawn(problem.size());
  std::fill_n(drawn.begin(), step.batch, true);
  for (bool more = true; more; more = std::prev_permutation(drawn.begin(), drawn.end())) {
    InterruptionScope::check();
    std::vector<ExactStep::Slot> slots = slots_of(drawn, state, step);
    if (!linear.run(slots, means)) throw InputError("a resolvent of the problem does not exist");
    const Rational chance = step.batch == 1 ? problem.probabilities[slots[0].number] : 1 / batches;
    for (const Step::Branch& branch : step.branches) {
      add_lyapunov(forms.after, chance * branch.probability.value, lyapunov, step,
                   successor(state, branch, slots));
    }
  }
  return forms;
}

}  // namespace proxcheck::worst_case
