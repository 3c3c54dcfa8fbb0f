#include "oracle/verified/steps/affine_step.hpp"

namespace proxcheck::verified {
namespace {

/// Writes T out for each draw.
class StepOnMatrices final : public AffineStep {
 public:
  StepOnMatrices(Tape tape, DenseOperators dense)
      : AffineStep(std::move(tape), dense.dimension()), dense_(std::move(dense)) {}

  [[nodiscard]] Pullback pull_back(const RealMatrix& form) const override {
    const Balls weights = balls_of(form);
    Balls rest = -kronecker(weights, Balls::identity(dimension()));
    for_each_draw(std::nullopt, [&](const Ball& probability, const std::vector<Balls>& next) {
      for (Index r = 0; r < weights.rows(); ++r) {
        Balls weighted(dimension(), order());
        for (Index s = 0; s < weights.cols(); ++s) {
          if (!form(r, s).is_zero()) weighted += at(next, s) * (probability * weights(r, s));
        }
        rest += transposed(at(next, r)) * weighted;
      }
    });
    return {form, std::move(rest)};
  }

  [[nodiscard]] Balls flat_directions() const override { return {dimension(), 0}; }

  [[nodiscard]] MomentMap moment_map(const Balls& solution) const override {
    Balls constant(1, order() + 1);
    constant.set(order(), 1);
    std::vector<std::pair<Ball, Balls>> maps;
    for_each_draw(solution, [&](const Ball& probability, std::vector<Balls> next) {
      next.push_back(constant);
      maps.emplace_back(probability, stacked(next));
    });
    return [maps = std::move(maps)](const Balls& moments) {
      Balls next(moments.rows(), moments.cols());
      for (const auto& [probability, map] : maps)
        next += map * moments * transposed(map) * probability;
      return next;
    };
  }

  [[nodiscard]] double work_of_moments() const override {
    return static_cast<double>(dense_.size() * tape().branches.size()) * 6 *
           std::pow(order() + 8, 3);
  }

 private:
  /// Visits each register's rows of T, or of [T c] if the solution is given.
  template <class Visit>
  void for_each_draw(const std::optional<Balls>& solution, const Visit& visit) const {
    const std::vector<Balls> registers = register_maps(order() + (solution ? 1 : 0));
    for (std::size_t i = 0; i < dense_.size(); ++i) {
      const Balls& matrix = dense_.matrices[i];
      Balls at_solution(dimension(), registers.front().cols());
      if (solution) at_solution.add_at(0, order(), matrix * *solution + dense_.offsets[i]);
      const auto answer = [&](const Tape::Line& line, const Balls& argument) {
        if (line.call == Tape::Call::element) return matrix * argument + at_solution;
        if (line.call == Tape::Call::mean_element) return dense_.mean_matrix * argument;
        const Ball step = ball_of(line.step);
        return inverse(shifted(matrix * step, 1)) * (argument - at_solution * step);
      };
      for (const Tape::Branch& branch : tape().branches) {
        visit(dense_.probabilities[i] * ball_of(branch.probability),
              play(branch, registers, answer));
      }
    }
  }

  DenseOperators dense_;
};

}  // namespace

std::unique_ptr<const AffineStep> step_on_matrices(Tape tape, DenseOperators dense) {
  return std::make_unique<StepOnMatrices>(std::move(tape), std::move(dense));
}

}  // namespace proxcheck::verified
