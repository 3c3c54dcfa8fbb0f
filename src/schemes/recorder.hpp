#pragma once

#include <deque>
#include <functional>
#include <string>

#include "src/schemes/scheme.hpp"

namespace proxcheck {

/// What a step is written against, to be recorded. Assign to the registers as the paper does:
///
///     record("l-svrp", Sampling::index, [](SymbolicStep& s) {
///       Combination& w = s.vector("w");
///       s.x() = s.resolvent(s.gamma, s.x() + s.gamma * (s.element(w) - s.mean(w)));
///       if (s.coin()) w = s.x();
///     });
///
/// Aᵢ is the drawn operator, unless a Callee says otherwise. In a batch, whatever involves it is
/// done for each index.
class SymbolicStep {
 public:
  const Formula gamma = Formula::named(symbol::kGamma);
  const Formula k = Formula::named(symbol::kStep);  ///< from 0
  const Formula n = Formula::named(symbol::kOperators);
  const Formula b = Formula::named(symbol::kBatch);

  /// A further number of the method, with its value unless a run is to state that.
  Formula parameter(const std::string& name, const std::optional<Rational>& value = {});
  /// name[i], of a parameter with an entry for each operator.
  Formula list_parameter(const std::string& name, const std::vector<Rational>& values = {});
  /// The index is drawn with the probabilities of this list parameter.
  void draw_by(const std::string& name);
  /// A parameter or a number, in place of b.
  void set_batch_size(const Formula& size);
  /// A number that is `start` at k = 0, and then follows `next`, which may read its name.
  Formula sequence(const std::string& name, const Formula& start, const Formula& next);

  // A register exists once it is mentioned. It starts at its row of w0, or at x0.
  Combination& x() { return vectors_.front(); }
  Combination& vector(const std::string& name);
  /// wᵢ, the drawn row of a table.
  Combination& row(const std::string& table = "w");
  /// The mean of all rows, as they were before this step.
  Combination row_mean(const std::string& table = "w");

  /// aᵢ ∈ Aᵢ(wᵢ). Where a resolvent gave wᵢ, it is the element that the resolvent found.
  Combination stored(const std::string& table = "w", Part part = Part::whole);
  /// The mean of all aⱼ, as they were before this step.
  Combination stored_mean(const std::string& table = "w", Part part = Part::whole);

  /// The least-norm element of Aᵢ(point), and its mean over all operators.
  Combination element(const Combination& point, const Callee& of = {});
  Combination mean(const Combination& point, Part part = Part::whole);

  /// (I + step·Aᵢ)⁻¹(point).
  Combination resolvent(const Formula& step, const Combination& point, const Callee& of = {});
  /// Any point within `error` of a resolvent y = J(z), or within error·‖z − y‖.
  Combination inexact(const Combination& resolvent, const Formula& error, bool relative = false);

  /// The mean over the drawn indices.
  Combination average(const Combination& value);

  /// True with that probability. A step's coins are numbered from 0, and are independent.
  bool coin(const Formula& probability = Formula::named(symbol::kCoin), std::size_t number = 0);

 private:
  using Kind = Scheme::Source::Kind;
  friend Scheme record(std::string name, Sampling sampling,
                       const std::function<void(SymbolicStep&)>& step);

  SymbolicStep(Scheme& scheme, std::size_t coins);
  std::size_t table_position(const std::string& name);
  std::size_t storing(const std::string& table, Part part);
  Combination source(Scheme::Source wanted);
  [[nodiscard]] const Scheme::Source* sole_source(const Combination& value) const;
  [[nodiscard]] bool is_per_index(const Combination& value) const;
  Scheme::Update finish();

  Scheme* scheme_;
  std::size_t coins_;
  std::deque<Combination> vectors_;
  std::deque<Combination> rows_;
};

/// Runs `step` on symbolic vectors, for each way that its coins can fall. From then on the scheme
/// is the method, and `step` is not called again. A step that makes no sense is an InputError.
Scheme record(std::string name, Sampling sampling, const std::function<void(SymbolicStep&)>& step);

}  // namespace proxcheck
