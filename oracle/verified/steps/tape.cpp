#include "oracle/verified/steps/tape.hpp"

#include "oracle/expectation/linearity.hpp"

namespace proxcheck::verified {
namespace {

/// Answers each call with a new unit vector, so that every argument shows its coefficients.
class TapeRecorder final : public Family<Real> {
 public:
  TapeRecorder(const Setup& setup, Index registers, Index slots)
      : size_(setup.sum->size()), gamma_(setup.gamma), registers_(registers), slots_(slots) {}

  [[nodiscard]] std::size_t size() const override { return size_; }
  [[nodiscard]] const Real& gamma() const override { return gamma_; }
  void set_gamma(const Real& gamma) override { gamma_ = gamma; }
  void element(Sample /*i*/, const Point& x, Point& out) override {
    out = note(Tape::Call::element, x);
  }
  void mean_element(const Point& x, Point& out) override {
    out = note(Tape::Call::mean_element, x);
  }
  void resolvent(Sample /*i*/, const Point& z, Point& out) override {
    out = note(Tape::Call::resolvent, z);
  }

  Tape::Branch record(const Method& method, const Draw<>& draw, Real probability) && {
    Start<RealVector> from{RealVector::Unit(slots_, 0)};
    for (Index r = 1; r < registers_; ++r) from.w0.emplace_back(RealVector::Unit(slots_, r));
    RealState state = method.enclosed.start(*this, from);
    method.enclosed.step(*this, state, draw);
    state.w.insert(state.w.begin(), state.x);
    // A method may end by asking for what it will need in the next step, which its start asks
    // again.
    const auto reads_last = [this](const RealVector& next) {
      return !next[registers_ + std::ssize(lines_) - 1].is_zero();
    };
    while (!lines_.empty() && std::ranges::none_of(state.w, reads_last)) lines_.pop_back();
    return {std::move(probability), std::move(lines_), std::move(state.w)};
  }

 private:
  RealVector note(Tape::Call call, const RealVector& argument) {
    lines_.push_back({call, argument, gamma_});
    return RealVector::Unit(slots_, registers_ + std::ssize(lines_) - 1);
  }

  std::size_t size_;
  Real gamma_;
  Index registers_;
  Index slots_;
  std::vector<Tape::Line> lines_;
};

/// Plays the branch from the solution, with each slot as so much of x*, of the drawn operator's
/// element there, and of anything that depends on the draw. False if the tape cannot serve.
bool inspect_branch(const Tape::Branch& branch, Tape& tape) {
  enum Part : std::uint8_t { kSolution, kElement, kFirstDrawn };
  const Index size = kFirstDrawn + std::ssize(branch.lines);
  Index drawn = kFirstDrawn;
  bool serves = true;
  const auto inspect_point = [&](const RealVector& point, const Real& resting_element) {
    serves = serves && equal(point[kSolution], 1) == Verdict::holds;
    tape.rests_at_solution =
        tape.rests_at_solution && equal(point[kElement], resting_element) == Verdict::holds;
  };
  const auto answer = [&](const Tape::Line& line, const RealVector& argument) -> RealVector {
    const bool is_resolvent = line.call == Tape::Call::resolvent;
    inspect_point(argument, is_resolvent ? line.step : 0);
    if (line.call != Tape::Call::mean_element) {
      return RealVector::Unit(size, is_resolvent ? kSolution : kElement) +
             RealVector::Unit(size, drawn++);
    }
    serves = serves && squared_norm(argument.tail(size - kFirstDrawn)).is_zero();
    return RealVector(size);
  };
  const std::vector<RealVector> start(branch.next.size(), RealVector::Unit(size, kSolution));
  for (const RealVector& next : play(branch, start, answer)) inspect_point(next, 0);
  return serves;
}

/// Would the step be the same, in the drawn operator, for every index and at every k?
bool has_one_tape(const Setup& setup) {
  const Scheme* scheme = setup.method->scheme();
  return scheme != nullptr && !setup.own_family && scheme->tables.empty() &&
         scheme->sampling == Sampling::index && scheme->weights.empty() && !scheme->splits() &&
         scheme->fixed_operators() == 0 && !scheme->is_inexact() &&
         std::ranges::none_of(scheme->formulas(), &Formula::is_per_index) && is_shown_linear(setup);
}

}  // namespace

std::optional<Tape> Tape::of(const Setup& setup) {
  if (!has_one_tape(setup)) return std::nullopt;
  const ArithmeticScope exact(kLadder[2]);
  Tape tape{1 + static_cast<Index>(setup.method->shape.vectors())};
  const Index slots = tape.registers + std::ssize(setup.method->scheme()->sources);
  for (const auto& [draw, probability] : coin_draws(setup)) {
    tape.branches.push_back(
        TapeRecorder(setup, tape.registers, slots).record(*setup.method, draw, probability));
    if (!inspect_branch(tape.branches.back(), tape)) return std::nullopt;
  }
  return tape;
}

RealMatrix register_form(Lyapunov lyapunov, Index registers) {
  const ArithmeticScope exact(kLadder[2]);
  lyapunov.solution = RealVector(1);
  const auto value_at = [&](const RealVector& errors) {
    RealState state{errors.head(1)};
    for (Index r = 1; r < registers; ++r) state.w.emplace_back(errors.segment(r, 1));
    return lyapunov(state);
  };
  RealMatrix form(registers, registers);
  for (Index r = 0; r < registers; ++r) {
    for (Index s = 0; s < registers; ++s) {
      const RealVector a = RealVector::Unit(registers, r);
      const RealVector b = RealVector::Unit(registers, s);
      form(r, s) = (value_at(a + b) - value_at(a - b)) / 4;
    }
  }
  return form;
}

}  // namespace proxcheck::verified
