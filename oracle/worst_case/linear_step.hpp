#pragma once

#include <optional>
#include <vector>

#include "oracle/worst_case/step.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck::worst_case {

/// a·b, by a plain loop that passes over zeros.
template <class T>
Matrix<T> times(const Matrix<T>& a, const Matrix<T>& b) {
  Matrix<T> result = Matrix<T>::Zero(a.rows(), b.cols());
  for (Index j = 0; j < b.cols(); ++j) {
    for (Index k = 0; k < b.rows(); ++k) {
      if (b(k, j) == 0) continue;
      for (Index i = 0; i < a.rows(); ++i) result(i, j) += a(i, k) * b(k, j);
    }
  }
  return result;
}

/// A step on linear operators, with no regulariser and exact resolvents. Each vector is a matrix,
/// which maps some coordinates of the caller's to it.
template <class T>
class LinearStep {
 public:
  /// A drawn operator.
  struct Slot {
    std::size_t number;
    T share;                        ///< in the batch's average
    std::vector<Matrix<T>> values;  ///< of the registers, and after `run` of all lines
  };

  LinearStep(const Step& step, std::vector<Matrix<T>> operators,
             const std::vector<T>& probabilities)
      : step_(&step), operators_(std::move(operators)), mean_(operators_.front() * T(0)) {
    for (std::size_t i = 0; i < operators_.size(); ++i) mean_ += operators_[i] * probabilities[i];
  }

  [[nodiscard]] const std::vector<Matrix<T>>& operators() const { return operators_; }

  /// `means` are those of the registers, over their tables. False if a resolvent does not exist.
  [[nodiscard]] bool run(std::vector<Slot>& slots, const std::vector<Matrix<T>>& means) const {
    for (std::size_t position = step_->registers; position < step_->lines.size(); ++position) {
      for (Slot& slot : slots) {
        std::optional<Matrix<T>> value = value_of(step_->lines[position], slot, slots, means);
        if (!value) return false;
        slot.values.push_back(std::move(*value));
      }
    }
    return true;
  }

  [[nodiscard]] static Matrix<T> sum(const Step::Sum& terms, const Slot& slot) {
    Matrix<T> total = slot.values.front() * T(0);
    for (const auto& [line, number] : terms)
      total += slot.values[line] * static_cast<T>(number.value);
    return total;
  }

 private:
  [[nodiscard]] Matrix<T> matrix_of(const Callee& callee, const Slot& slot) const {
    if (callee.kind == Callee::Kind::regulariser) return mean_ * T(0);
    if (callee.kind == Callee::Kind::mean) return mean_;
    return operators_.at(callee.kind == Callee::Kind::fixed ? callee.number : slot.number);
  }

  [[nodiscard]] std::optional<Matrix<T>> value_of(const Step::Line& line, const Slot& slot,
                                                  const std::vector<Slot>& slots,
                                                  const std::vector<Matrix<T>>& means) const {
    using Kind = Step::Line::Kind;
    if (line.is_inexact()) return slot.values[line.position];
    if (line.kind == Kind::mean) {
      if (line.position < step_->registers) return means[line.position];
      return times(mean_, sum(step_->lines[line.position].argument, slot));
    }
    if (line.kind == Kind::average) {
      Matrix<T> total = sum({}, slot);
      for (const Slot& each : slots) total += sum(line.argument, each) * each.share;
      return total;
    }
    Matrix<T> map = matrix_of(line.callee, slot);
    if (line.kind == Kind::resolvent) {
      map *= static_cast<T>(line.step.value);
      for (Index j = 0; j < map.rows(); ++j) map(j, j) += 1;
      const auto lu = Lu<T>::factor(std::move(map));
      if (!lu) return std::nullopt;
      map = lu->inverse();
    }
    return times(map, sum(line.argument, slot));
  }

  const Step* step_;
  std::vector<Matrix<T>> operators_;
  Matrix<T> mean_;
};

}  // namespace proxcheck::worst_case
