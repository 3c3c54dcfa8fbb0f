#include "oracle/worst_case/planar_moments.hpp"

#include <algorithm>

#include "oracle/worst_case/linear_step.hpp"

namespace proxcheck::worst_case {
namespace {

/// So many operators of each group are drawn.
template <class T>
struct Composition {
  std::vector<std::size_t> drawn;
  T probability;
};

/// One draw after another, without replacement.
template <class T>
std::vector<Composition<T>> compositions(const std::vector<PlanarGroup<T>>& groups,
                                         std::size_t batch) {
  std::map<std::vector<std::size_t>, T> reached{{std::vector<std::size_t>(groups.size()), T(1)}};
  std::size_t left = 0;
  for (const PlanarGroup<T>& group : groups) left += group.count;
  for (std::size_t draw = 0; draw < batch; ++draw, --left) {
    for (const auto& [drawn, probability] : std::exchange(reached, {})) {
      for (std::size_t g = 0; g < groups.size(); ++g) {
        if (drawn[g] == groups[g].count) continue;
        std::vector<std::size_t> next = drawn;
        ++next[g];
        reached[next] +=
            probability * (batch == 1 ? groups[g].share : T(groups[g].count - drawn[g]) / T(left));
      }
    }
  }
  std::vector<Composition<T>> listed;
  listed.reserve(reached.size());
  for (const auto& [drawn, probability] : reached) listed.push_back({drawn, probability});
  return listed;
}

template <class T>
LinearStep<T> planar_step(const Step& step, const std::vector<PlanarGroup<T>>& groups) {
  std::vector<Matrix<T>> operators;
  std::vector<T> shares;
  for (const PlanarGroup<T>& group : groups) {
    operators.emplace_back(2, 2) << group.real, -group.imaginary, group.imaginary, group.real;
    shares.push_back(group.share);
  }
  return {step, std::move(operators), shares};
}

}  // namespace

/// A value is the real and the imaginary part of a linear function of the coordinates. Those of
/// block 0 are the vectors and each group's mean rows. Those of block 1 + g are how the rows drawn
/// from group g differ from that mean, which is uncorrelated with all else.
template <class T>
class PlanarMoments<T>::Builder {
 public:
  Builder(PlanarMoments& moments, const Step& step, const std::vector<PlanarGroup<T>>& groups)
      : moments_(&moments), step_(&step), groups_(&groups), linear_(planar_step(step, groups)) {
    for (std::size_t r = 0; r < step.registers; ++r) {
      if (step.lines[r].kind == Step::Line::Kind::vector) vectors_.push_back(r);
      if (step.lines[r].kind == Step::Line::Kind::row) rows_.push_back(r);
    }
    moments.orders_.assign(1 + groups.size(), std::ssize(rows_));
    moments.orders_[0] = std::ssize(vectors_) + std::ssize(rows_) * std::ssize(groups);
    for (std::size_t g = 0; g < groups.size(); ++g) {
      if (groups[g].count == 1) moments.orders_[1 + g] = 0;
    }
    for (const Index order : moments.orders_) {
      first_coordinate_.push_back(first_coordinate_.back() + order);
      first_entry_.push_back(first_entry_.back() + order * order);
    }
    const Index size = first_entry_.back();
    moments.adjoint_ = Matrix<T>::Zero(size, size);
    moments.lyapunov_ = moments.identity_ = Vector<T>::Zero(size);
    for (std::size_t block = 0; block <= groups.size(); ++block) {
      for (Index a = 0; a < moments.orders_[block]; ++a) moments.identity_[entry(block, a, a)] = 1;
    }
    means_.assign(step.registers, zero());
    for (std::size_t g = 0; g < groups.size(); ++g) {
      const std::vector<Value> values = registers(g, true, false);
      for (std::size_t r = 0; r < step.registers; ++r) means_[r] += values[r] * groups[g].share;
    }
  }

  void add_draw(const Composition<T>& draw) {
    const Slots averaged = run(draw, true);
    const Slots scattered = step_->batch > 1 && !rows_.empty() ? run(draw, false) : Slots();
    // The share of a group's scatter that the mean of its drawn rows has, and the rest.
    std::vector<T> of_mean{T(1)};
    std::vector<T> of_rest{T(0)};
    for (std::size_t g = 0; g < groups_->size(); ++g) {
      const auto n = static_cast<T>((*groups_)[g].count);
      const auto k = static_cast<T>(draw.drawn[g]);
      of_mean.push_back(k == 0 || n == 1 ? T(0) : T((n - k) / (k * (n - 1))));
      of_rest.push_back(1 - of_mean.back());
    }
    for (const Step::Branch& branch : step_->branches) {
      const T chance = draw.probability * static_cast<T>(branch.probability.value);
      std::vector<Value> shared;
      for (const std::size_t r : vectors_)
        shared.push_back(linear_.sum(branch.next.at(r), averaged[0]));
      for (std::size_t g = 0; g < groups_->size(); ++g) {
        const Change change{g, T(draw.drawn[g]), chance, next_rows(branch, averaged, g),
                            next_rows(branch, scattered, g)};
        add_rows(change, of_mean, of_rest, shared);
      }
      add_block(0, chance, shared, of_mean);
    }
  }

  void add_square(const QuadraticForm::Square& square) {
    const bool per_row = reads_rows(square.deviation);
    for (std::size_t g = 0; g < (per_row ? groups_->size() : 1); ++g) {
      const std::vector<Value> values = registers(g, true, true);
      Value root = zero();
      for (const auto& [part, factor] : square.deviation.terms) {
        root += (is_per_row(part) ? values : means_)[step_->line_of(part)] * static_cast<T>(factor);
      }
      const T weight = static_cast<T>(square.weight) * T(per_row ? (*groups_)[g].count : 1);
      for (std::size_t block = 0; block <= groups_->size(); ++block) {
        add_product_of(root, root, block, weight, moments_->lyapunov_.data());
      }
    }
  }

 private:
  using Value = Matrix<T>;
  using Slots = std::vector<typename LinearStep<T>::Slot>;

  /// What a draw does to one group's rows.
  struct Change {
    std::size_t group;
    T drawn;
    T chance;
    std::vector<Value> mean;       ///< of the new rows
    std::vector<Value> scattered;  ///< how one of them differs from it
  };

  [[nodiscard]] Index entry(std::size_t block, Index a, Index b) const {
    return first_entry_[block] + a * moments_->orders_[block] + b;
  }
  [[nodiscard]] Value zero() const { return Value::Zero(2, first_coordinate_.back()); }
  [[nodiscard]] Value coordinate(std::size_t block, std::size_t position) const {
    Value value = zero();
    if (moments_->orders_[block] > 0)
      value(0, first_coordinate_[block] + static_cast<Index>(position)) = 1;
    return value;
  }
  [[nodiscard]] Value mean_row(std::size_t g, std::size_t table) const {
    return coordinate(0, vectors_.size() + g * rows_.size() + table);
  }

  [[nodiscard]] std::vector<Value> registers(std::size_t g, bool shared, bool own) const {
    std::vector<Value> values(step_->registers, zero());
    for (std::size_t v = 0; v < vectors_.size() && shared; ++v)
      values[vectors_[v]] = coordinate(0, v);
    for (std::size_t t = 0; t < rows_.size(); ++t) {
      if (shared) values[rows_[t]] += mean_row(g, t);
      if (own) values[rows_[t]] += coordinate(1 + g, t);
    }
    for (std::size_t r = 0; r < step_->registers; ++r) {
      if (step_->lines[r].kind != Step::Line::Kind::stored) continue;
      values[r] = times(linear_.operators()[g], values[step_->lines[r].position]);
    }
    return values;
  }

  /// On the mean of each group's drawn rows, or else on their differences from it, which no average
  /// sees.
  [[nodiscard]] Slots run(const Composition<T>& draw, bool on_means) const {
    Slots slots;
    for (std::size_t g = 0; g < groups_->size(); ++g) {
      if (draw.drawn[g] == 0) continue;
      slots.push_back({g, on_means ? T(T(draw.drawn[g]) / T(step_->batch)) : T(0),
                       registers(g, on_means, true)});
    }
    if (!linear_.run(slots, on_means ? means_ : std::vector<Value>(means_.size(), zero()))) {
      throw WorkLimit("the numbers are beyond the range of the search for a witness");
    }
    return slots;
  }

  [[nodiscard]] std::vector<Value> next_rows(const Step::Branch& branch, const Slots& slots,
                                             std::size_t g) const {
    std::vector<Value> rows;
    for (const auto& slot : slots) {
      for (std::size_t t = 0; t < rows_.size() && slot.number == g; ++t) {
        rows.push_back(linear_.sum(branch.next.at(rows_[t]), slot));
      }
    }
    return rows;
  }

  /// The new scatter is that of the rows that stay, that of the new ones, and the gap between the
  /// means of the two.
  void add_rows(const Change& change, const std::vector<T>& of_mean, const std::vector<T>& of_rest,
                std::vector<Value>& shared) {
    const std::size_t g = change.group;
    const auto n = static_cast<T>((*groups_)[g].count);
    const T& k = change.drawn;
    std::vector<Value> old;
    std::vector<Value> gaps;
    for (std::size_t t = 0; t < rows_.size(); ++t) {
      old.push_back(coordinate(1 + g, t));
      shared.push_back(mean_row(g, t));
      if (k == 0) continue;
      const Value moved = change.mean[t] - shared.back();
      shared.back() += (moved - old.back()) * T(k / n);
      if (k < n) gaps.push_back(moved + old.back() * T(k / (n - k)));
    }
    if (n == 1) return;
    if (k < n)
      add_block(1 + g, change.chance * (n - k - 1) / (n - 1), old,
                std::vector<T>(of_mean.size(), T(1)));
    add_block(1 + g, change.chance * k / n, change.scattered, of_rest);
    add_block(1 + g, change.chance * k * (n - k) / (n * n), gaps, of_mean);
  }

  /// The block's next moments gain weight·E[values·valuesᴴ].
  void add_block(std::size_t to, const T& weight, const std::vector<Value>& values,
                 const std::vector<T>& shares) {
    for (std::size_t from = 0; from < shares.size(); ++from) {
      for (Index a = 0; a < std::ssize(values) && shares[from] != 0; ++a) {
        for (Index b = 0; b < std::ssize(values); ++b) {
          add_product_of(at(values, a), at(values, b), from, weight * shares[from],
                         &moments_->adjoint_(0, entry(to, a, b)));
        }
      }
    }
  }

  void add_product_of(const Value& u, const Value& v, std::size_t block, const T& weight,
                      T* column) const {
    const Index first = first_coordinate_[block];
    for (Index c = first; c < first_coordinate_[block + 1]; ++c) {
      for (Index d = first; d < first_coordinate_[block + 1]; ++d) {
        column[entry(block, c - first, d - first)] +=
            weight *
            (u(0, c) * v(0, d) + u(1, c) * v(1, d) + v(0, c) * u(1, d) - v(1, c) * u(0, d));
      }
    }
  }

  PlanarMoments* moments_;
  const Step* step_;
  const std::vector<PlanarGroup<T>>* groups_;
  LinearStep<T> linear_;
  std::vector<std::size_t> vectors_, rows_;  ///< lines of the step
  std::vector<Index> first_coordinate_{0}, first_entry_{0};
  std::vector<Value> means_;
};

template <class T>
PlanarMoments<T>::PlanarMoments(const Step& step, const std::vector<PlanarGroup<T>>& groups,
                                const QuadraticForm& lyapunov) {
  Builder builder(*this, step, groups);
  for (const Composition<T>& draw : compositions(groups, step.batch)) builder.add_draw(draw);
  for (const QuadraticForm::Square& square : lyapunov.squares) builder.add_square(square);
}

template <class T>
bool PlanarMoments<T>::is_definite(const Vector<T>& hermitian) const {
  Index first = 0;
  for (const Index order : orders_) {
    // Twice [A −B; B A].
    Matrix<T> m(2 * order, 2 * order);
    for (Index a = 0; a < order; ++a) {
      for (Index b = 0; b < order; ++b) {
        const T& entry = hermitian[first + a * order + b];
        const T& mirrored = hermitian[first + b * order + a];
        m(a, b) = m(order + a, order + b) = entry + mirrored;
        m(order + a, b) = m(b, order + a) = entry - mirrored;
      }
    }
    for (Index k = 0; k < m.rows(); ++k) {
      if (!(m(k, k) > 0)) return false;
      for (Index j = k + 1; j < m.rows(); ++j) {
        const T share = m(j, k) / m(k, k);
        for (Index i = j; i < m.rows(); ++i) m(i, j) -= share * m(i, k);
      }
    }
    first += order * order;
  }
  return true;
}

template <class T>
bool PlanarMoments<T>::rate_reaches(const T& t) const {
  Matrix<T> system = -adjoint_;
  for (Index j = 0; j < system.rows(); ++j) system(j, j) += t;
  const auto lu = Lu<T>::factor(std::move(system));
  return !lu || !is_definite(lu->solve(identity_));
}

template <class T>
bool PlanarMoments<T>::ratio_exceeds(const T& t, const T& slack) const {
  T largest = 0;
  for (const T& entry : lyapunov_) largest = std::max(largest, entry);
  return !is_definite(lyapunov_ * t - product(adjoint_, lyapunov_) +
                      identity_ * T(slack * largest));
}

template class PlanarMoments<double>;
template class PlanarMoments<Rational>;

}  // namespace proxcheck::worst_case
