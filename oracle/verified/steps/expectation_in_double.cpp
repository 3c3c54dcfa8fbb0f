#include "oracle/verified/steps/expectation_in_double.hpp"

#include "oracle/verified/steps/contraction.hpp"
#include "oracle/verified/steps/first_step.hpp"

namespace proxcheck::verified {
namespace {

std::vector<Balls> starting_points(const ExpectationQuery& query, Index registers) {
  std::vector<Balls> points(static_cast<std::size_t>(registers), balls_of(query.start.x0));
  for (std::size_t r = 0; r < query.start.w0.size(); ++r)
    points[r + 1] = balls_of(query.start.w0[r]);
  return points;
}

/// `products` holds E⟨e_r, e_s⟩.
Moments moments_from(const Balls& products, const Balls& form) {
  return {real_of(products(0, 0)), real_of(dot(products, form))};
}

/// The second moments of (e, 1), as a middle and two norms of its error. Balls for the entries
/// would widen at every step, where these norms contract as the method does.
class MomentRecursion {
 public:
  MomentRecursion(const std::shared_ptr<const AffineStep>& step, const Balls& form,
                  const Balls& solution, const std::vector<Balls>& points)
      : step_(step), map_(step->moment_map(solution)), scales_(step->order(), 1) {
    RealMatrix norm(form.rows(), form.rows());
    std::vector<Balls> parts;
    for (Index r = 0; r < form.rows(); ++r) {
      const double scale = form.middle(r, r) > 0 ? std::sqrt(form.middle(r, r)) : 1;
      scales_.middle.middleRows(r * step->dimension(), step->dimension()).setConstant(scale);
      norm(r, r) = raised(real_of(scale).midpoint(), 2);
      parts.push_back(at(points, r) - solution);
    }
    growth_ = sqrt(Contraction(step, norm).sharp_excess() + 1);
    Balls at_rest(order() + 1, order() + 1);
    at_rest.set(order(), order(), 1);
    noise_ =
        sqrt(trace_of(scaled(map_(at_rest).block(0, 0, order(), order()), scales_), 0, 0, order()));
    parts.push_back(Balls::identity(1));
    const Balls start = stacked(parts);
    absorb(start * transposed(start));
  }

  void advance() {
    second_error_ = growth_ * (growth_ * second_error_ + 2 * noise_ * first_error_);
    first_error_ = growth_ * first_error_;
    absorb(map_(middle_));
  }

  /// E⟨e_r, e_s⟩.
  [[nodiscard]] Balls products() const {
    const Index d = step_->dimension();
    Balls found(order() / d, order() / d);
    for (Index r = 0; r < found.rows(); ++r) {
      for (Index s = 0; s < found.cols(); ++s) {
        const Ball error = second_error_ / (scales_[r * d] * scales_[s * d]);
        found.set(r, s, trace_of(middle_, r * d, s * d, d) + Ball(0, error.size()));
      }
    }
    return found;
  }

 private:
  [[nodiscard]] Index order() const { return step_->order(); }

  static Ball trace_of(const Balls& a, Index row, Index column, Index count) {
    return sum(Balls::generated(count, [&](Index j) { return a(row + j, column + j); }));
  }

  void absorb(const Balls& moments) {
    middle_ = Balls(Doubles(moments.middle.selfadjointView<Eigen::Lower>()));
    middle_.set(order(), order(), 1);
    const Balls radius(Doubles(moments.radius.selfadjointView<Eigen::Lower>()));
    const Balls second = scaled(radius.block(0, 0, order(), order()), scales_);
    const Balls first =
        Balls::generated(order(), [&](Index j) { return radius(order(), j) * scales_[j]; });
    second_error_ += sqrt(dot(second, second) * static_cast<double>(order()));
    first_error_ += sqrt(dot(first, first));
  }

  std::shared_ptr<const AffineStep> step_;
  AffineStep::MomentMap map_;
  Balls scales_;  ///< of the coordinates, in the norms below
  Ball growth_;   ///< at least the root mean square of ‖Te‖/‖e‖
  Ball noise_;    ///< the root mean square of ‖c‖
  Balls middle_;
  Ball first_error_;   ///< the length of the error in E e
  Ball second_error_;  ///< the trace norm of the error in E eeᵀ
};

void expect_by_recursion_in_double(const std::shared_ptr<const AffineStep>& step,
                                   const ExpectationQuery& query, const MomentObserver& observe) {
  // A run that cannot be finished is cut short at once, and not after the most that is allowed.
  constexpr double kMostWork = 3e11;
  constexpr double kBriefWork = 3e9;
  const double work = step->work_of_moments();
  const auto reach = work * static_cast<double>(query.steps) <= kMostWork
                         ? query.steps
                         : static_cast<std::uint64_t>(kBriefWork / work) + 1;
  const Index registers = step->tape().registers;
  const Balls form = balls_of(register_form(query.lyapunov, registers));
  MomentRecursion recursion(step, form, balls_of(query.lyapunov.solution),
                            starting_points(query, registers));
  for (std::uint64_t k = 0; observe(k, moments_from(recursion.products(), form)) && k < query.steps;
       ++k) {
    if (k == reach) {
      throw WorkLimit("second moments of this size are followed for at most " +
                      std::to_string(static_cast<std::uint64_t>(kMostWork / work)) + " steps");
    }
    recursion.advance();
  }
}

std::optional<DataRows> rows_without_one_norm(const Setup& setup) {
  std::optional<DataRows> rows = DataRows::of(*setup.sum);
  return rows && rows->l1 == 0 ? std::move(rows) : std::nullopt;
}

bool expect_first_step(const ExpectationQuery& query, const MomentObserver& observe) {
  const std::optional<Tape> tape = Tape::of(query.setup);
  const std::optional<DataRows> rows = tape ? rows_without_one_norm(query.setup) : std::nullopt;
  if (!rows) return false;
  const Balls form = balls_of(register_form(query.lyapunov, tape->registers));
  const auto [before, after] = products_around_step(
      *tape, *rows, starting_points(query, tape->registers), balls_of(query.lyapunov.solution));
  if (observe(0, moments_from(before, form)) && query.steps > 0 &&
      observe(1, moments_from(after, form)) && query.steps > 1) {
    throw WorkLimit("the tree of draws is too large at step 2");
  }
  return true;
}

}  // namespace

bool expect_in_double(const ExpectationQuery& query, const MomentObserver& observe) {
  if (query.steps <= 1 && expect_first_step(query, observe)) return true;
  const std::shared_ptr<const AffineStep> step = AffineStep::of(query.setup);
  if (!step) return expect_first_step(query, observe);
  expect_by_recursion_in_double(step, query, observe);
  return true;
}

}  // namespace proxcheck::verified
