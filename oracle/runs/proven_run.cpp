#include "oracle/runs/proven_run.hpp"

#include <limits>
#include <map>
#include <optional>

#include <fmt/format.h>

#include "oracle/arithmetic/ball_kernels.hpp"
#include "oracle/runs/ball_family.hpp"
#include "src/multiprecision/number_text.hpp"
#include "src/schemes/steppers.hpp"

namespace proxcheck {
namespace {

Start<NormBall> start_of_balls(const Start<ExactVector>& start) {
  Start<NormBall> balls{{to_real(start.x0)}};
  for (const ExactVector& w : start.w0) balls.w0.push_back({to_real(w)});
  for (const ExactVector& a : start.a0) balls.a0.push_back({to_real(a)});
  return balls;
}

/// Only exact fractions can tell that an iterate lies on a kink, so there they are kept for long.
/// The steps of a user's method are fractions too.
Arithmetic arithmetic_for(const RunRequest& request, long precision) {
  return {precision, request.problem.is_affine() && !request.scheme ? 0 : 4 * precision};
}

/// With what a scheme may ask beyond the paper's methods: parts, and other steps.
class SchemeBalls : public BallFamily {
 public:
  SchemeBalls(std::shared_ptr<const Problem> problem, const Rational& gamma)
      : BallFamily(*problem, gamma), whole_(std::move(problem)) {}

  void set_gamma(const Real& step) {
    if (!step.is_exact()) throw WorkLimit("the step of a resolvent is no fraction");
    BallFamily::set_gamma(step.midpoint());
  }

  SchemeBalls& part(Part which) {
    std::unique_ptr<SchemeBalls>& made = parts_[which];
    if (!made) {
      made = std::make_unique<SchemeBalls>(std::make_shared<const Problem>(part_of(*whole_, which)),
                                           gamma().midpoint());
    }
    return *made;
  }

  [[nodiscard]] std::uint64_t all_calls() const {
    std::uint64_t all = calls();
    for (const auto& [which, family] : parts_) all += family->calls();
    return all;
  }

 private:
  std::shared_ptr<const Problem> whole_;
  std::map<Part, std::unique_ptr<SchemeBalls>> parts_;
};

class RunInBalls final : public EnclosedRun {
 public:
  RunInBalls(const RunRequest& request, long precision)
      : arithmetic_(arithmetic_for(request, precision)) {
    const ArithmeticScope scope(arithmetic_);
    family_.emplace(std::shared_ptr<const Problem>(std::shared_ptr<void>(), &request.problem),
                    request.gamma);
    visit_steps<Real>(request.scheme_to_run(), [&](const auto& method) {
      state_ = method.start(*family_, start_of_balls(request.start));
      step_ = [this, method](const Draw<>& draw) { method.step(*family_, state_, draw); };
    });
  }

  void step(const Draw<>& draw) override {
    const ArithmeticScope scope(arithmetic_);
    step_(draw);
    work_done_ += arithmetic_.work - current_arithmetic().work;
  }

  void set_gamma(const Rational& gamma) override { family_->set_gamma(gamma); }
  [[nodiscard]] std::uint64_t operator_calls() const override { return family_->all_calls(); }
  [[nodiscard]] std::int64_t work_done() const { return work_done_; }

  [[nodiscard]] ExactVector x() const override { return midpoint(state_.x.center); }

  [[nodiscard]] Rational radius() const override { return distance().upper(); }
  [[nodiscard]] const RealVector& center() const { return state_.x.center; }

  [[nodiscard]] Real distance() const {
    // A fraction is its own midpoint, however long it is.
    const ArithmeticScope scope({arithmetic_.precision, std::numeric_limits<long>::max()});
    RealVector copy = center();
    return take_radius(copy) + state_.x.radius;
  }

  [[nodiscard]] std::vector<std::string> x_text() const override {
    std::vector<std::string> cells;
    for (const Rational& entry : x()) cells.push_back(fraction_text(entry));
    return cells;
  }

 private:
  Arithmetic arithmetic_;
  std::optional<SchemeBalls> family_;
  State<NormBall> state_;
  std::function<void(const Draw<>&)> step_;
  std::int64_t work_done_ = 0;
};

class ProvenRun final : public Run {
 public:
  ProvenRun(RunRequest request, int places, Replay replay)
      : request_(std::move(request)),
        places_(places),
        unit_(power(Rational(10), -places)),
        half_unit_(Rational(unit_ / 2)),
        replay_(std::move(replay)),
        precision_((places * 10L / 3 + kGuardBits + 63) / 64 * 64) {
    while (!succeeds([this] { run_.emplace(request_, precision_); })) raise_precision();
  }

  void step(const Draw<>& draw) override {
    ++steps_;
    bool narrow = succeeds([&] { run_->step(draw); });
    while (!narrow) {
      raise_precision();
      narrow = succeeds([this] { replay_(run_.emplace(request_, precision_), steps_); });
    }
  }

  void set_gamma(const Rational& gamma) override { run_->set_gamma(gamma); }
  [[nodiscard]] std::uint64_t operator_calls() const override { return run_->operator_calls(); }
  [[nodiscard]] ExactVector x() const override { return run_->x(); }

  [[nodiscard]] std::vector<std::string> x_text() const override {
    const ArithmeticScope scope({});
    std::vector<std::string> cells;
    for (const Real& entry : run_->center()) {
      // A converged coordinate can be too small to write out as a fraction.
      const bool negligible = at_most(abs(entry), half_unit_) == Verdict::holds;
      const Rational rounded =
          negligible ? 0 : unit_ * to_integer(entry.midpoint() / unit_, Rounding::nearest);
      const long digits = rounded == 0 ? 1 : decimal_exponent(rounded) + 1 + places_;
      cells.push_back(decimal_text(rounded, static_cast<int>(digits)));
    }
    return cells;
  }

 private:
  static constexpr long kGuardBits = 48;
  static constexpr long kMostBits = 1 << 16;

  /// Half a unit is left for rounding to the last place.
  template <class Attempt>
  bool succeeds(const Attempt& attempt) {
    const ArithmeticScope scope({});
    try {
      attempt();
      return at_most(run_->distance(), half_unit_) == Verdict::holds;
    } catch (const Imprecise&) {
      return false;
    }
  }

  /// Starting over costs at least twice the work so far.
  void raise_precision() {
    if (2 * precision_ > kMostBits || (run_ && run_->work_done() > kWorkBudget / 2)) {
      throw WorkLimit(fmt::format(
          "{} places are not proven with {} bits, and more would pass the work limit{}", places_,
          precision_,
          request_.problem.is_affine() ? "" : "; an iterate may lie exactly on a kink"));
    }
    precision_ *= 2;
  }

  RunRequest request_;
  int places_;
  Rational unit_;
  Real half_unit_;
  Replay replay_;
  long precision_;
  std::optional<RunInBalls> run_;
  std::uint64_t steps_ = 0;
};

}  // namespace

std::unique_ptr<EnclosedRun> start_enclosed_run(const RunRequest& request, long precision) {
  return std::make_unique<RunInBalls>(request, precision);
}

std::unique_ptr<Run> start_proven_run(const RunRequest& request, int places, Replay replay) {
  return std::make_unique<ProvenRun>(request, places, std::move(replay));
}

}  // namespace proxcheck
