#pragma once

#include <functional>
#include <memory>

#include "oracle/verified/data_rows.hpp"
#include "oracle/verified/dense_operators.hpp"
#include "oracle/verified/steps/tape.hpp"

namespace proxcheck::verified {

/// A step on affine operators, e⁺ = Te + c, where e lists the errors of the registers in turn.
class AffineStep {
 public:
  /// E[TᵀPT] = flat ⊗ I + rest, for a form P on the registers. The first part is exact, so that a
  /// factor within 10⁻³⁰ of 1 is no harder than another.
  struct Pullback {
    RealMatrix flat;
    Balls rest;
  };

  /// Carries E[(e, 1)(e, 1)ᵀ] one step on.
  using MomentMap = std::function<Balls(const Balls&)>;

  /// Null if the method has no tape, or the problem is neither data rows nor dense and affordable.
  static std::unique_ptr<const AffineStep> of(const Setup& setup);

  AffineStep(Tape tape, Index dimension) : tape_(std::move(tape)), dimension_(dimension) {}
  AffineStep(const AffineStep&) = delete;
  AffineStep& operator=(const AffineStep&) = delete;
  virtual ~AffineStep() = default;

  [[nodiscard]] const Tape& tape() const { return tape_; }
  [[nodiscard]] Index dimension() const { return dimension_; }
  [[nodiscard]] Index order() const { return tape_.registers * dimension_; }

  [[nodiscard]] virtual Pullback pull_back(const RealMatrix& form) const = 0;

  /// Independent directions of one register, on all of which the `rest` is exactly zero.
  [[nodiscard]] virtual Balls flat_directions() const = 0;

  /// It refers to this object.
  [[nodiscard]] virtual MomentMap moment_map(const Balls& solution) const = 0;

  /// About the multiplications in one call of that map.
  [[nodiscard]] virtual double work_of_moments() const = 0;

 protected:
  /// Each register's error, as a linear map of a vector of this length that begins with e.
  [[nodiscard]] std::vector<Balls> register_maps(Index length) const;

 private:
  Tape tape_;
  Index dimension_;
};

/// a ⊗ b.
Balls kronecker(const Balls& a, const Balls& b);

/// The parts, one below another.
Balls stacked(const std::vector<Balls>& parts);

std::unique_ptr<const AffineStep> step_on_rows(Tape tape,
                                               std::shared_ptr<const FiniteSum<Real>> sum,
                                               DataRows rows);
std::unique_ptr<const AffineStep> step_on_matrices(Tape tape, DenseOperators dense);

}  // namespace proxcheck::verified
