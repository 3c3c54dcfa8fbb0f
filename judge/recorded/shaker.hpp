#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "judge/steps/setting.hpp"
#include "src/methods/sampler.hpp"

namespace proxcheck::judge {

/// The pushes of one shadow. Half of each keeps its direction from step to step, since rounded data
/// err the same way every time.
class Pushes {
 public:
  Pushes(std::uint64_t seed, Index dimension);

  void begin_step() { taken_ = 0; }

  /// Each coordinate has the variance 2.
  WideVector next();

 private:
  RandomStream random_;
  std::array<WideVector, 7> biases_;  ///< taken in turn, so that no two in a row cancel
  std::size_t taken_ = 0;
};

/// Something that a step has asked of the operators.
struct Call {
  enum class Kind { element, mean, resolvent, inexact };

  Kind kind;
  const Model* model = nullptr;
  std::size_t index = 0;
  WideVector argument{};
  WideVector result{};  ///< with rounding, and without the error that `budget` allows
  Wide rounding = 0;
  Wide budget = 0;  ///< --tolerance for a resolvent, or the error that the method states
};

/// The call whose result is the next iterate.
struct Arrival {
  std::size_t call;
  std::optional<WideVector> logged{};  ///< to go on from, in place of that result
};

/// The operators as one copy of a run sees them in one step. It notes each call. For a shadow it
/// also pushes each argument and result by as much as the judged program's may be off.
class Shaker {
 public:
  /// `pushes` is null for the run itself. `scale` is the norm of the iterate.
  Shaker(const Setting& setting, Pushes* pushes, Wide scale, std::optional<Arrival> arrival = {});
  Shaker(const Shaker&) = delete;
  Shaker& operator=(const Shaker&) = delete;
  ~Shaker();

  [[nodiscard]] Family<Wide>& family();
  [[nodiscard]] std::vector<Call>& calls() { return calls_; }

  /// For a start, whose n calls nobody looks at.
  void stop_noting() { notes_ = false; }

  /// The method allows `point` to be off by so much.
  void blur(Wide budget, WideVector& point);

  /// By 1/√2 of the bound. Coordinates on the kinks of `pinning` stay, as they do in a program.
  void push(Wide bound, WideVector& x, const Operator<Wide>* pinning = nullptr);

 private:
  class Operators;

  void conclude(Call call, WideVector& out);

  const Setting& setting_;
  Pushes* pushes_;
  Wide scale_;
  std::optional<Arrival> arrival_;
  bool notes_ = true;
  std::vector<Call> calls_;
  std::unique_ptr<Operators> operators_;
};

}  // namespace proxcheck::judge
