#pragma once

#include <string>
#include <vector>

#include "src/schemes/formula_in_scalar.hpp"
#include "src/schemes/scheme.hpp"

namespace proxcheck {

/// The numbers that a scheme's formulas read at one step: γ, k, n, b, and then its sequences.
template <class T>
class StepNumbers {
 public:
  enum Slot : std::size_t { kGamma, kStep, kOperators, kBatch, kSequences };

  explicit StepNumbers(const Scheme& scheme) : fixed_(in_scalar<T>(scheme.values)) {
    fixed_.erase(symbol::kGamma);  // a trace may change it from step to step
    for (const Scheme::Sequence& sequence : scheme.sequences) names_.push_back(sequence.name);
    for (const Scheme::Sequence& sequence : scheme.sequences) {
      starts_.push_back(prepared(sequence.start));
      nexts_.push_back(prepared(sequence.next));
    }
  }

  [[nodiscard]] FormulaInScalar<T> prepared(const Formula& formula) const {
    return {formula, fixed_, names_};
  }

  /// At k = 0.
  [[nodiscard]] std::vector<T> first(const T& gamma, std::size_t n, std::size_t batch) const {
    std::vector<T> numbers{gamma, T(0), T(n), T(batch)};
    numbers.resize(names_.size());
    for (std::size_t s = 0; s < starts_.size(); ++s) numbers[kSequences + s] = starts_[s](numbers);
    return numbers;
  }

  /// From k to k + 1.
  void advance(std::vector<T>& numbers) const {
    if (!nexts_.empty()) {
      const std::vector<T> now = numbers;
      for (std::size_t s = 0; s < nexts_.size(); ++s) numbers[kSequences + s] = nexts_[s](now);
    }
    numbers[kStep] += T(1);
  }

 private:
  NamedValues<T> fixed_;
  std::vector<std::string> names_{symbol::kGamma, symbol::kStep, symbol::kOperators,
                                  symbol::kBatch};
  std::vector<FormulaInScalar<T>> starts_;
  std::vector<FormulaInScalar<T>> nexts_;
};

}  // namespace proxcheck
