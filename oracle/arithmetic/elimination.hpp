#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "oracle/arithmetic/pencil.hpp"

namespace proxcheck {

enum class Definiteness { positive, singular, indefinite, unknown };

/// Reduces t·P − G to a diagonal by congruences, which keep the count of negative eigenvalues
/// (Sylvester). The blocks go one at a time, so n blocks of order d cost O(nd³).
template <class T>
class Elimination {
 public:
  Elimination(const Pencil<T>& pencil, const T& t) : tied_(pencil.tied) {
    const Index order = pencil.block_size();
    const Index core = pencil.core.rows();
    Front front = make_front(order, pencil);
    for (Index j = 0; j < core; ++j) {
      for (Index i = j; i < core; ++i) front.at(order + i, order + j) = -pencil.core(i, j);
      accumulate(front.at(order + j, order + j), t, pencil.core_weights[j]);
    }
    std::vector<Deferred> deferred;
    for (Index b = 0; b < std::ssize(pencil.blocks); ++b) {
      load_block(pencil, b, t, front);
      defer(front, eliminate(front, order), order, deferred);
      if (std::ssize(deferred) > kMostDeferred) throw Imprecise("too many singular blocks");
    }
    finish(pencil, front, deferred);
  }

  /// Of the quadratic form where the ties hold. Each tie accounts for one negative eigenvalue.
  [[nodiscard]] Definiteness definiteness() const {
    if (negative_ > tied_) return Definiteness::indefinite;
    if (unknown_ || negative_ < tied_) return Definiteness::unknown;
    return singular_ ? Definiteness::singular : Definiteness::positive;
  }

  /// Solves (t·P − G)y = b, where that matrix is regular.
  [[nodiscard]] Vector<T> solve(Vector<T> b) const {
    for (const Step& step : steps_) {
      if (step.added) b[step.variable] += b[*step.added];
      for (const auto& [other, factor] : step.factors)
        accumulate(b[other], factor, b[step.variable]);
    }
    for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
      T& value = b[step->variable];
      value /= step->pivot;
      for (const auto& [other, factor] : step->factors) accumulate(value, factor, b[other]);
      if (step->added) b[*step->added] += value;
    }
    return b;
  }

 private:
  static constexpr Index kMostDeferred = 400;

  /// A dense symmetric piece of the matrix. Only its lower triangle is kept.
  struct Front {
    Matrix<T> entries;
    std::vector<Index> variables;
    T& at(Index i, Index j) { return entries(std::max(i, j), std::min(i, j)); }
  };

  /// Add the row and column `added`, if any, to those of `variable`; then clear them with
  /// `factors`.
  struct Step {
    Index variable;
    std::optional<Index> added;
    T pivot;
    std::vector<std::pair<Index, T>> factors{};
  };

  /// A block's variable that had no pivot and joins the core.
  struct Deferred {
    Index variable;
    std::vector<T> to_earlier_in_block;  // ending with its diagonal entry
    std::vector<T> to_core;
  };

  static Front make_front(Index leading, const Pencil<T>& pencil) {
    const Index size = leading + pencil.core.rows();
    Front front{Matrix<T>::Zero(size, size), std::vector<Index>(static_cast<std::size_t>(size))};
    std::iota(front.variables.begin() + leading, front.variables.end(), pencil.core_start());
    return front;
  }

  static void load_block(const Pencil<T>& pencil, Index b, const T& t, Front& front) {
    const auto& [own, to_core] = at(pencil.blocks, b);
    const Index order = own.rows();
    for (Index j = 0; j < order; ++j) {
      at(front.variables, j) = b * order + j;
      for (Index i = j; i < order; ++i) front.at(i, j) = -own(i, j);
      for (Index i = 0; i < to_core.cols(); ++i) front.at(order + i, j) = -to_core(j, i);
      accumulate(front.at(j, j), t, pencil.block_weight);
    }
  }

  static void defer(Front& front, const std::vector<Index>& left, Index order,
                    std::vector<Deferred>& deferred) {
    for (const Index i : left) {
      Deferred row{at(front.variables, i), {}, {}};
      for (const Index j : left) {
        if (j <= i) row.to_earlier_in_block.push_back(front.at(i, j));
      }
      for (Index j = order; j < front.entries.rows(); ++j) row.to_core.push_back(front.at(i, j));
      deferred.push_back(std::move(row));
    }
  }

  void finish(const Pencil<T>& pencil, const Front& blocks_done,
              const std::vector<Deferred>& deferred) {
    const Index extra = std::ssize(deferred);
    const Index core = pencil.core.rows();
    Front front = make_front(extra, pencil);
    front.entries.bottomRightCorner(core, core) = blocks_done.entries.bottomRightCorner(core, core);
    for (Index i = 0; i < extra; ++i) {
      const auto& [variable, earlier, to_core] = at(deferred, i);
      at(front.variables, i) = variable;
      for (Index j = 0; j < std::ssize(earlier); ++j) {
        front.at(i, i + 1 - std::ssize(earlier) + j) = at(earlier, j);
      }
      for (Index j = 0; j < core; ++j) front.at(i, extra + j) = at(to_core, j);
    }
    const std::vector<Index> left = eliminate(front, extra + core);
    singular_ = !left.empty();
    for (const Index i : left) {
      for (const Index j : left) unknown_ = unknown_ || !is_zero(front.at(i, j));
    }
  }

  /// Eliminates as many of the first `eligible` variables as have pivots. Returns the others.
  std::vector<Index> eliminate(Front& front, Index eligible) {
    std::vector<Index> live(static_cast<std::size_t>(front.entries.rows()));
    std::iota(live.begin(), live.end(), 0);
    const Index kept = front.entries.rows() - eligible;
    while (const auto chosen = choose_pivot(front, live, std::ssize(live) - kept)) {
      const auto [p, added] = *chosen;
      if (added != p) add_row_and_column(front, live, p, added);
      if (!(ScalarTraits<T>::pivot_quality(front.at(p, p)) > 0))
        throw Imprecise("a pivot vanished");
      std::erase(live, p);
      clear(front, live, p);
      if (added != p) steps_.back().added = at(front.variables, added);
    }
    live.resize(live.size() - static_cast<std::size_t>(kept));
    return live;
  }

  /// The best diagonal entry, or failing that the best entry off the diagonal.
  static std::optional<std::pair<Index, Index>> choose_pivot(Front& front,
                                                             const std::vector<Index>& live,
                                                             Index eligible) {
    std::optional<std::pair<Index, Index>> best;
    double best_quality = 0;
    const auto offer = [&](Index i, Index j) {
      const double quality = ScalarTraits<T>::pivot_quality(front.at(at(live, i), at(live, j)));
      if (!(quality > best_quality)) return;
      best_quality = quality;
      best = {at(live, i), at(live, j)};
    };
    for (Index i = 0; i < eligible; ++i) offer(i, i);
    if (best) return best;
    for (Index i = 0; i < eligible; ++i) {
      for (Index j = 0; j < i; ++j) offer(i, j);
    }
    return best;
  }

  static void add_row_and_column(Front& front, const std::vector<Index>& live, Index p,
                                 Index added) {
    front.at(p, p) += front.at(p, added) * 2 + front.at(added, added);
    for (const Index i : live) {
      if (i != p) front.at(p, i) += front.at(added, i);
    }
  }

  void clear(Front& front, const std::vector<Index>& live, Index p) {
    Step step{at(front.variables, p), std::nullopt, front.at(p, p)};
    if (ScalarTraits<T>::certainly_less(step.pivot, T(0))) ++negative_;
    step.factors.reserve(live.size());
    for (auto j = live.begin(); j != live.end(); ++j) {
      if (is_zero(front.at(p, *j))) continue;
      T factor = -front.at(p, *j) / step.pivot;
      for (auto i = j; i != live.end(); ++i)
        accumulate(front.entries(*i, *j), factor, front.at(p, *i));
      step.factors.emplace_back(at(front.variables, *j), std::move(factor));
    }
    steps_.push_back(std::move(step));
  }

  Index tied_;
  Index negative_ = 0;
  bool singular_ = false;
  bool unknown_ = false;
  std::vector<Step> steps_;
};

}  // namespace proxcheck
