#pragma once

#include <memory>

#include "oracle/arithmetic/enclosure.hpp"
#include "oracle/constants/similarity.hpp"

namespace proxcheck {

struct Monotonicity {
  Enclosure mu;         ///< of the linear parts
  std::size_t weakest;  ///< an operator that attains it
};

/// A problem's constants by proofs in double, which reach sizes that fractions do not. Each answer
/// is empty where the exact route should give it. Each throws WorkLimit where double is not enough.
class FloatingConstants {
 public:
  template <class T>
  using Answer = std::optional<Known<T>>;

  /// Null unless the problem is data rows or affine. It must outlive the result.
  static std::unique_ptr<const FloatingConstants> of(const Problem& problem);

  FloatingConstants() = default;
  FloatingConstants(const FloatingConstants&) = delete;
  FloatingConstants& operator=(const FloatingConstants&) = delete;
  virtual ~FloatingConstants() = default;

  [[nodiscard]] virtual Answer<Monotonicity> monotonicity() const = 0;
  [[nodiscard]] virtual Answer<Enclosure> lipschitz() const = 0;
  [[nodiscard]] virtual Answer<Solution> solution() const = 0;
  [[nodiscard]] virtual Answer<Enclosure> sigma2(const RealVector& solution) const = 0;
  [[nodiscard]] virtual Answer<Similarity> delta2(const SolutionSource& solution) const = 0;
  [[nodiscard]] virtual Answer<Similarity> delta_tilde2(const SolutionSource& solution) const = 0;
};

}  // namespace proxcheck
