#include <map>

#include "oracle/verified/steps/affine_step.hpp"

// A row's matrix is l2·I + aaᵀ, and the mean's is l2·I + H. Call *inputs* z the registers' errors
// and H times each argument of a mean. Then every next register is
//
//   Σₖ flat(k)·zₖ + a·Σₖ along(k)·(a·zₖ),
//
// with numbers that come from playing the step on the line: at the slope l2, and at l2 + ‖a‖². The
// row's element at x* enters like one more input, the last.
namespace proxcheck::verified {
namespace {

/// One branch of the step, in those numbers.
struct RowsBranch {
  Real probability;
  RealMatrix flat{};            ///< for each register and input
  std::vector<Balls> inputs{};  ///< as linear maps of e, without the last
  std::vector<Balls> along{};   ///< for each row, in the order of `flat`'s entries

  [[nodiscard]] Index last() const { return std::ssize(inputs); }
  [[nodiscard]] const Balls& along_of(Index r, Index k) const {
    return at(along, r + k * flat.rows());
  }
};

/// `means` receives the argument of each mean.
RealMatrix play_on_line(const Tape::Branch& branch, const Real& l2, const Real& slope,
                        std::vector<RealVector>& means) {
  const Index registers = std::ssize(branch.next);
  const Index size =
      registers + std::ranges::count(branch.lines, Tape::Call::mean_element, &Tape::Line::call) + 1;
  std::vector<RealVector> start;
  for (Index r = 0; r < registers; ++r) start.emplace_back(RealVector::Unit(size, r));
  means.clear();
  const auto answer = [&](const Tape::Line& line, RealVector value) {
    if (line.call == Tape::Call::element) {
      value *= slope;
      value[size - 1] += 1;
    } else if (line.call == Tape::Call::resolvent) {
      value[size - 1] -= line.step;
      value /= line.step * slope + 1;
    } else {
      means.push_back(value);
      value *= l2;
      value[registers + std::ssize(means) - 1] += 1;
    }
    return value;
  };
  RealMatrix response(registers, size);
  const std::vector<RealVector> next = play(branch, std::move(start), answer);
  for (Index r = 0; r < registers; ++r) response.row(r) = at(next, r);
  return response;
}

class StepOnRows final : public AffineStep {
 public:
  StepOnRows(Tape tape, std::shared_ptr<const FiniteSum<Real>> sum, DataRows rows)
      : AffineStep(std::move(tape), rows.dimension()),
        sum_(std::move(sum)),
        rows_(std::move(rows)) {
    const Balls moment = rows_.second_moment();
    for (const Tape::Branch& branch : this->tape().branches) {
      branches_.push_back(flat_part(branch, moment));
      add_along(branch, branches_.back());
    }
  }

  [[nodiscard]] Pullback pull_back(const RealMatrix& form) const override {
    const ArithmeticScope exact(kLadder[2]);
    const Index registers = form.rows();
    Pullback total{RealMatrix(registers, registers), Balls(order(), order())};
    for (const RowsBranch& branch : branches_) {
      const RealMatrix weighted = product(form, branch.flat);
      RealMatrix flat = product(RealMatrix(branch.flat.transpose()), weighted);
      total.flat += flat.topLeftCorner(registers, registers) * branch.probability;
      flat.topLeftCorner(registers, registers).setZero();
      const Balls on_inputs = kronecker(balls_of(flat).block(0, 0, branch.last(), branch.last()),
                                        Balls::identity(dimension())) +
                              symmetric_blocks(branch.last(), [&](Index k, Index l) {
                                return form_along(branch, balls_of(form), balls_of(weighted), k, l);
                              });
      const Balls inputs = stacked(branch.inputs);
      total.rest += transposed(inputs) * (on_inputs * inputs) * ball_of(branch.probability);
    }
    return total;
  }

  [[nodiscard]] Balls flat_directions() const override { return unseen_directions(*sum_, rows_); }

  [[nodiscard]] MomentMap moment_map(const Balls& solution) const override {
    std::vector<BranchMoments> parts;
    for (const RowsBranch& branch : branches_) parts.push_back(moments_of(branch, solution));
    return [this, parts = std::move(parts)](const Balls& moments) {
      Balls next(moments.rows(), moments.cols());
      for (std::size_t b = 0; b < parts.size(); ++b) {
        const Balls half = parts[b].flat * moments * parts[b].partner;
        Balls own = half + transposed(half);
        own.add_at(0, 0, squares_along(branches_[b], parts[b].constants, moments));
        next += own * ball_of(branches_[b].probability);
      }
      return next;
    };
  }

  [[nodiscard]] double work_of_moments() const override {
    constexpr double kSlownessOfSparse = 12;
    double work = 0;
    for (const RowsBranch& branch : branches_) {
      work += std::pow(branch.last(), 2) * kSlownessOfSparse *
                  (rows_.features.work_of_gram() + 8 * static_cast<double>(rows_.size())) +
              12 * std::pow(order(), 2) * static_cast<double>(branch.last() * dimension());
    }
    return work;
  }

 private:
  /// With (e, 1)⁺ = flat·(e, 1) + the part along a, whose mean is N·(e, 1).
  struct BranchMoments {
    Balls flat;
    Balls partner;                 ///< (flat/2 + N)ᵀ
    std::vector<Balls> constants;  ///< of each register's part along a, for each row
  };

  [[nodiscard]] RowsBranch flat_part(const Tape::Branch& branch, const Balls& moment) const {
    const ArithmeticScope exact(kLadder[2]);
    std::vector<RealVector> means;
    RowsBranch made{branch.probability, play_on_line(branch, rows_.l2, rows_.l2, means),
                    register_maps(order())};
    for (const RealVector& argument : means) {
      Balls point(dimension(), order());
      for (Index k = 0; k < made.last(); ++k) point += times(at(made.inputs, k), argument[k]);
      made.inputs.push_back(moment * point);
    }
    return made;
  }

  /// Two nearly equal numbers are subtracted here, so it is done with many bits.
  void add_along(const Tape::Branch& branch, RowsBranch& made) const {
    const ArithmeticScope scope({.precision = 256, .exact_bits = 0, .work = 16 * kWorkBudget});
    const Real l2 = rows_.l2;
    made.along.assign(static_cast<std::size_t>(made.flat.size()), Balls(rows_.size(), 1));
    std::map<std::pair<double, double>, Index> first_with_norm;
    std::vector<RealVector> means;
    for (Index i = 0; i < rows_.size(); ++i) {
      const Ball norm = rows_.squared_norms[i];
      if (norm.middle == 0) continue;
      const Index first = first_with_norm.try_emplace({norm.middle, norm.radius}, i).first->second;
      const RealMatrix steep =
          first == i ? play_on_line(branch, l2, l2 + real_of(norm), means) : RealMatrix();
      for (Index k = 0; k < made.flat.size(); ++k) {
        Balls& along = at(made.along, k);
        along.set(i, first == i ? ball_of(steep(k) - made.flat(k)) / norm : along[first]);
      }
    }
  }

  /// The symmetric matrix whose block (k, l) is E wᵢaᵢaᵢᵀ, with w = weights(k, l).
  template <class Weights>
  [[nodiscard]] Balls symmetric_blocks(Index count, const Weights& weights) const {
    Balls all(count * dimension(), count * dimension());
    for (Index k = 0; k < count; ++k) {
      for (Index l = 0; l <= k; ++l) {
        const Balls block = rows_.features.gram(weights(k, l));
        all.add_at(k * dimension(), l * dimension(), block);
        if (l != k) all.add_at(l * dimension(), k * dimension(), block);
      }
    }
    return all;
  }

  /// Each row's coefficient of (a·zₖ)(a·zₗ) in V⁺. `weighted` is form·flat.
  [[nodiscard]] Balls form_along(const RowsBranch& branch, const Balls& form, const Balls& weighted,
                                 Index k, Index l) const {
    return Balls::generated(rows_.size(), [&](Index i) {
      Ball total;
      for (Index r = 0; r < form.rows(); ++r) {
        Ball right = weighted(r, l);
        for (Index s = 0; s < form.cols(); ++s) {
          right += form(r, s) * branch.along_of(s, l)[i] * rows_.squared_norms[i];
        }
        total += branch.along_of(r, k)[i] * right + weighted(r, k) * branch.along_of(r, l)[i];
      }
      return total;
    });
  }

  /// A row's element at x* is l2·x* + residual·a.
  [[nodiscard]] BranchMoments moments_of(const RowsBranch& branch, const Balls& solution) const {
    const Balls flat = balls_of(branch.flat);
    const Ball l2 = ball_of(rows_.l2);
    const Balls predictions = rows_.features.predictions(solution);
    const Balls residuals = rows_.slopes(predictions);
    BranchMoments made{Balls(order() + 1, order() + 1), {}, {}};
    made.flat.set(order(), order(), 1);
    Balls mean(order() + 1, order() + 1);
    for (Index r = 0; r < flat.rows(); ++r) {
      for (Index k = 0; k < branch.last(); ++k) {
        made.flat.add_at(r * dimension(), 0, at(branch.inputs, k) * flat(r, k));
        mean.add_at(r * dimension(), 0,
                    rows_.features.gram(branch.along_of(r, k)) * at(branch.inputs, k));
      }
      const Balls& along = branch.along_of(r, branch.last());
      made.constants.push_back(Balls::generated(rows_.size(), [&](Index i) {
        return along[i] * l2 * predictions[i] +
               (flat(r, branch.last()) + along[i] * rows_.squared_norms[i]) * residuals[i];
      }));
      made.flat.add_at(r * dimension(), order(), solution * (l2 * flat(r, branch.last())));
      mean.add_at(r * dimension(), order(), rows_.features.mean(made.constants.back()));
    }
    made.partner = transposed(made.flat * 0.5 + mean);
    return made;
  }

  /// The second moments of the registers' parts along a.
  [[nodiscard]] Balls squares_along(const RowsBranch& branch, const std::vector<Balls>& constants,
                                    const Balls& moments) const {
    const Index count = branch.last();
    std::vector<Balls> firsts;                // E a·zₖ
    std::vector<std::vector<Balls>> seconds;  // E (a·zₖ)(a·zₗ), for l ≤ k
    for (Index k = 0; k < count; ++k) {
      const Balls left = at(branch.inputs, k) * moments.block(0, 0, order(), order() + 1);
      firsts.push_back(rows_.features.predictions(left.block(0, order(), dimension(), 1)));
      seconds.emplace_back();
      for (Index l = 0; l <= k; ++l) {
        seconds.back().push_back(rows_.features.forms(left.block(0, 0, dimension(), order()) *
                                                      transposed(at(branch.inputs, l))));
      }
    }
    const auto product_at = [&](Index r, Index s, Index i) {
      Ball total = at(constants, r)[i] * at(constants, s)[i];
      for (Index k = 0; k < count; ++k) {
        Ball right = at(constants, s)[i] * at(firsts, k)[i];
        for (Index l = 0; l < count; ++l) {
          right += branch.along_of(s, l)[i] * at(at(seconds, std::max(k, l)), std::min(k, l))[i];
        }
        total += branch.along_of(r, k)[i] * right +
                 at(constants, r)[i] * branch.along_of(s, k)[i] * at(firsts, k)[i];
      }
      return total;
    };
    return symmetric_blocks(tape().registers, [&](Index r, Index s) {
      return Balls::generated(rows_.size(), [&](Index i) { return product_at(r, s, i); });
    });
  }

  std::shared_ptr<const FiniteSum<Real>> sum_;
  DataRows rows_;
  std::vector<RowsBranch> branches_;
};

}  // namespace

std::unique_ptr<const AffineStep> step_on_rows(Tape tape,
                                               std::shared_ptr<const FiniteSum<Real>> sum,
                                               DataRows rows) {
  return std::make_unique<StepOnRows>(std::move(tape), std::move(sum), std::move(rows));
}

}  // namespace proxcheck::verified
