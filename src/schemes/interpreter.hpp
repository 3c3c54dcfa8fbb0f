#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "src/methods/point_saga.hpp"
#include "src/schemes/formula_in_scalar.hpp"
#include "src/schemes/scheme.hpp"

namespace proxcheck {

/// Runs a scheme on numbers of type T, with `start` and `step` as a method's template has them.
template <class T>
class Interpreter {
 public:
  explicit Interpreter(const Scheme& scheme)
      : shape_(scheme.shape()), counts_steps_(scheme.depends_on_k()) {
    shape_.name = {};
    for (const Scheme::Source& source : scheme.sources) {
      Source& own = sources_.emplace_back(
          Source{source.kind, source.position, source.per_index, sum_of(source.argument, scheme)});
      if (source.kind == Kind::resolvent && source.step != Formula::named(symbol::kGamma))
        own.step.emplace(source.step, scheme.parameters);
    }
    tails_ = update_of(scheme.update, scheme);
    heads_ = update_of(scheme.on_coin.value_or(scheme.update), scheme);
  }

  template <FiniteFamily F>
  StateOf<F> start(F& family, StartOf<F> from) const {
    if (from.w0.empty()) from.w0.assign(shape_.points(family.size()), from.x0);
    if (shape_.has_table()) return PointSaga::start(family, from);
    return {.x = from.x0, .w = from.w0};
  }

  template <FiniteFamily F>
  void step(F& family, StateOf<F>& state, const Draw<>& draw) const {
    const Update& update = draw.coin ? heads_ : tails_;
    Evaluation<F> now(*this, family, state, drawn_indices(draw));
    for (const std::size_t source : update.needs) now.compute(source);
    for (std::size_t member = 0; update.row && member < now.drawn.size(); ++member) {
      const std::size_t i = now.drawn[member];
      state.w[i] = now.value(update.row->first, member);
      state.mean -= state.table[i] / T(family.size());
      state.table[i] = now.value(update.row->second, member);
      state.mean += state.table[i] / T(family.size());
    }
    for (std::size_t r = 0; r < update.vectors.size(); ++r) {
      now.vector(r) = now.value(update.vectors[r], 0);
    }
    if (counts_steps_) ++state.k;
  }

 private:
  using Kind = Scheme::Source::Kind;
  using Sum = std::vector<std::pair<std::size_t, FormulaInScalar<T>>>;

  struct Source {
    Kind kind;
    std::size_t position;
    bool per_index;
    Sum argument;
    std::optional<FormulaInScalar<T>> step{};  ///< unless it is γ
  };

  struct Update {
    std::vector<std::size_t> needs{};
    std::vector<Sum> vectors{};
    std::optional<std::pair<Sum, Sum>> row{};
  };

  /// The sources of one step. They are copies, so the registers may change once all are computed.
  template <class F>
  class Evaluation {
   public:
    using Point = typename F::Point;

    Evaluation(const Interpreter& method, F& family, StateOf<F>& state,
               std::span<const std::size_t> indices)
        : drawn(indices),
          method_(method),
          family_(family),
          state_(state),
          numbers_{family.gamma(), T(state.k), T(family.size()), T(indices.size())},
          values_(method.sources_.size()) {}

    const std::span<const std::size_t> drawn;

    Point& vector(std::size_t r) {
      return r == 0 ? state_.x : state_.w[method_.shape_.rows(family_.size()) + r - 1];
    }

    void compute(std::size_t s) {
      const Source& source = method_.sources_[s];
      values_[s].resize(source.per_index ? drawn.size() : 1);
      for (std::size_t member = 0; member < values_[s].size(); ++member) {
        fetch(source, member, values_[s][member]);
      }
    }

    [[nodiscard]] Point value(const Sum& sum, std::size_t member) const {
      Point total;
      total.setZero(state_.x.size());
      for (const auto& [s, coefficient] : sum) {
        total += values_[s][method_.sources_[s].per_index ? member : 0] * coefficient(numbers_);
      }
      return total;
    }

   private:
    void fetch(const Source& source, std::size_t member, Point& out) {
      const std::size_t i = drawn[member];
      switch (source.kind) {
        case Kind::vector:
          out = vector(source.position);
          return;
        case Kind::row:
          out = state_.w[i];
          return;
        case Kind::stored:
          out = state_.table[i];
          return;
        case Kind::stored_mean:
          out = state_.mean;
          return;
        case Kind::element:
          return family_.element(i, value(source.argument, member), out);
        case Kind::mean_element:
          return family_.mean_element(value(source.argument, member), out);
        case Kind::resolvent:
          return resolve(source, member, out);
        case Kind::average:
          out = value(source.argument, 0);
          for (std::size_t m = 1; m < drawn.size(); ++m) out += value(source.argument, m);
          out /= T(drawn.size());
      }
    }

    void resolve(const Source& source, std::size_t member, Point& out) {
      if (source.step) set_step((*source.step)(numbers_));
      family_.resolvent(drawn[member], value(source.argument, member), out);
      if (source.step) set_step(numbers_.front());
    }

    void set_step(const T& step) {
      if (!ScalarTraits<T>::certainly_less(T(0), step))
        throw InputError("the step of a resolvent must be positive");
      if constexpr (requires { family_.set_gamma(step); }) {
        family_.set_gamma(step);
      } else {
        throw WorkLimit("these operators have resolvents only at the step gamma");
      }
    }

    const Interpreter& method_;
    F& family_;
    StateOf<F>& state_;
    typename FormulaInScalar<T>::Values numbers_;
    std::vector<std::vector<Point>> values_;
  };

  static Sum sum_of(const Combination& value, const Scheme& scheme) {
    Sum sum;
    for (const auto& [source, coefficient] : value.terms) {
      sum.emplace_back(source, FormulaInScalar<T>(coefficient, scheme.parameters));
    }
    return sum;
  }

  static Update update_of(const Scheme::Update& update, const Scheme& scheme) {
    Update own{scheme.sources_of(update)};
    for (const Combination& value : update.vectors) own.vectors.push_back(sum_of(value, scheme));
    if (update.row)
      own.row.emplace(sum_of(update.row->point, scheme), sum_of(update.row->element, scheme));
    return own;
  }

  MethodShape shape_;  ///< without the name, which belongs to the scheme
  bool counts_steps_;
  std::vector<Source> sources_;
  Update tails_;
  Update heads_;
};

}  // namespace proxcheck
