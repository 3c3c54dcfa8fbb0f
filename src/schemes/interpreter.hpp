#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "src/schemes/step_numbers.hpp"

namespace proxcheck {

/// Chooses how far a resolvent is off: it may move `point` by `error`, or if `travelled` is not
/// null by error·‖travelled‖.
template <class Point>
using ResolventError =
    std::function<void(const typename Point::Scalar& error, const Point* travelled, Point& point)>;

/// Runs a scheme on numbers of type T, with `start` and `step` as a method's template has them.
///
/// In the state, w lists the rows of one table after another and then the vectors, and `table`
/// lists the stored elements in the same order. `mean` is the first table's mean element.
template <class T>
class Interpreter {
 public:
  explicit Interpreter(const Scheme& scheme) : program_(std::make_shared<const Program>(scheme)) {}

  template <FiniteFamily F>
  StateOf<F> start(F& family, const StartOf<F>& from) const try {
    const Scheme& scheme = program_->scheme;
    const std::size_t n = family.size();
    if (scheme.fixed_operators() > n) {
      throw InputError(scheme.name + " calls operator " +
                       std::to_string(scheme.fixed_operators() - 1) +
                       ", counting from 0, but n = " + std::to_string(n));
    }
    StateOf<F> state{.x = from.x0, .w = from.w0, .table = from.a0};
    if (state.w.empty()) state.w.assign(scheme.shape().points(n), from.x0);
    state.numbers = program_->numbers.first(family.gamma(), n, 1);
    state.derived.resize(program_->derived);
    state.table.resize(scheme.tables.size() * n);
    for (std::size_t t = 0; t < scheme.tables.size(); ++t) {
      start_table(family, state, t, t > 0 || from.a0.empty());
    }
    return state;
  } catch (const FormulaError& error) {
    program_->refuse(error);
  }

  /// Makes a state that has just started into one at step k.
  template <class Point>
  void skip_to(State<Point>& state, std::uint64_t k) const try {
    if (program_->scheme.sequences.empty()) state.numbers[Numbers::kStep] = T(state.k = k);
    for (; state.k < k; ++state.k) program_->numbers.advance(state.numbers);
  } catch (const FormulaError& error) {
    program_->refuse(error);
  }

  template <FiniteFamily F>
  void step(F& family, StateOf<F>& state, const Draw<>& draw,
            const ResolventError<typename F::Point>& err = {}) const try {
    const Update& update = program_->branches[draw.coins() % program_->branches.size()];
    // Machine numbers are so quick that allocating their vectors would take most of the time.
    if constexpr (std::is_floating_point_v<T>) {
      thread_local std::vector<typename F::Point> kept;
      Evaluation<F>{*program_, family, state, drawn_indices(draw), err, kept}.apply(update);
    } else {
      std::vector<typename F::Point> room;
      Evaluation<F>{*program_, family, state, drawn_indices(draw), err, room}.apply(update);
    }
    if (!program_->counts_steps) return;
    program_->numbers.advance(state.numbers);
    ++state.k;
  } catch (const FormulaError& error) {
    program_->refuse(error);
  }

 private:
  using Kind = Scheme::Source::Kind;
  using Numbers = StepNumbers<T>;

  struct Term {
    std::size_t source;
    int sign;  ///< of a coefficient that is 1 or −1, and else 0
    FormulaInScalar<T> coefficient;
  };
  using Sum = std::vector<Term>;

  struct Source {
    const Scheme::Source* is;
    Sum argument;
    FormulaInScalar<T> step;
    bool at_gamma;
    std::optional<std::size_t> kept_at{};  ///< in `derived`, for a mean element at a register
  };

  struct Update {
    std::vector<std::size_t> needs{};
    std::vector<std::pair<std::size_t, Sum>> vectors{};  ///< those that change
    std::vector<std::pair<Sum, Sum>> rows{};
    std::vector<std::size_t> outdates{};  ///< in `derived`
  };

  /// `derived` has each table's mean row and mean element, and then the mean elements that are
  /// kept.
  struct Program {
    Scheme scheme;
    Numbers numbers{scheme};
    bool counts_steps = scheme.depends_on_k();
    bool reads_row_means = scheme.has(Kind::row_mean);
    std::size_t derived = scheme.is_arrow() ? 0 : 2 * scheme.tables.size();
    std::vector<Source> sources{};
    std::vector<Update> branches{};

    explicit Program(Scheme recorded) : scheme(std::move(recorded)) {
      for (const Scheme::Source& source : scheme.sources) {
        sources.push_back({&source, sum_of(source.argument), numbers.prepared(source.step),
                           source.step == Formula::named(symbol::kGamma)});
        if (source.kind == Kind::mean_element && register_in(source.argument).value_or(0) > 0)
          sources.back().kept_at = derived++;
      }
      for (const Scheme::Update& update : scheme.branches) branches.push_back(update_of(update));
    }

    [[noreturn]] void refuse(const FormulaError& error) const {
      throw InputError(scheme.places.placed(scheme.name, error.subject(), error.what()));
    }

    /// The vector that the value is, if it is one.
    [[nodiscard]] std::optional<std::size_t> register_in(const Combination& value) const {
      if (value.terms.size() != 1 || value.terms.begin()->second != 1) return std::nullopt;
      const Scheme::Source& source = scheme.sources[value.terms.begin()->first];
      return source.kind == Kind::vector ? std::optional(source.position) : std::nullopt;
    }

    [[nodiscard]] Sum sum_of(const Combination& value) const {
      Sum sum;
      for (const auto& [source, coefficient] : value.terms) {
        const int sign = int{coefficient == 1} - int{coefficient == -1};
        sum.push_back({source, sign, numbers.prepared(coefficient)});
      }
      return sum;
    }

    [[nodiscard]] Update update_of(const Scheme::Update& update) const {
      Update own{scheme.sources_of(update)};
      for (std::size_t r = 0; r < update.vectors.size(); ++r) {
        if (register_in(update.vectors[r]) == r) continue;
        own.vectors.emplace_back(r, sum_of(update.vectors[r]));
        for (const Source& source : sources) {
          if (source.kept_at && register_in(source.is->argument) == r)
            own.outdates.push_back(*source.kept_at);
        }
      }
      for (const auto& [point, element] : update.rows)
        own.rows.emplace_back(sum_of(point), sum_of(element));
      return own;
    }
  };

  template <class Point>
  static Point& mean_element_of(State<Point>& state, std::size_t table) {
    return table == 0 ? state.mean : state.derived[2 * table + 1];
  }

  template <class F>
  static decltype(auto) part_of(F& family, Part part) {
    return part == Part::whole ? family : family.part(part);
  }

  template <class F>
  void start_table(F& family, StateOf<F>& state, std::size_t t, bool takes_elements) const {
    const std::size_t n = family.size();
    const auto average = [&](const auto& rows, auto& mean) {
      mean.setZero(state.x.size());
      for (std::size_t i = 0; i < n; ++i) mean += rows[t * n + i];
      mean /= T(n);
    };
    if (program_->reads_row_means) average(state.w, state.derived[2 * t]);
    const std::optional<Part>& stores = program_->scheme.tables[t].stores;
    for (std::size_t i = 0; i < n && (takes_elements || !stores); ++i) {
      state.table[t * n + i].setZero(state.x.size());
      if (stores) part_of(family, *stores).element(i, state.w[t * n + i], state.table[t * n + i]);
    }
    average(state.table, mean_element_of(state, t));
  }

  /// One step. Its sources are copies, so the registers may change once all are computed.
  template <class F>
  struct Evaluation {
    using Point = typename F::Point;

    const Program& program;
    F& family;
    StateOf<F>& state;
    std::span<const std::size_t> drawn;
    const ResolventError<Point>& err;
    std::vector<Point>& values;  ///< of each source at each drawn index, and then two spares
    std::size_t n = family.size();

    void apply(const Update& update) {
      values.resize(std::max(values.size(), program.sources.size() * drawn.size() + 2));
      state.numbers[Numbers::kGamma] = family.gamma();
      state.numbers[Numbers::kBatch] = T(drawn.size());
      for (const std::size_t s : update.needs) {
        const std::size_t members = program.sources[s].is->per_index ? drawn.size() : 1;
        for (std::size_t m = 0; m < members; ++m) fetch(program.sources[s], m, value(s, m));
      }
      for (std::size_t t = 0; t < update.rows.size(); ++t) {
        for (std::size_t m = 0; m < drawn.size(); ++m) set_row(t, update.rows[t], m);
      }
      for (const auto& [r, sum] : update.vectors) add_up(sum, 0, vector(r));
      for (const std::size_t kept : update.outdates) state.derived[kept] = Point();
    }

    Point& vector(std::size_t r) {
      return r == 0 ? state.x : state.w[program.scheme.tables.size() * n + r - 1];
    }

    Point& value(std::size_t s, std::size_t member) {
      return values[s * drawn.size() + (program.sources[s].is->per_index ? member : 0)];
    }

    Point& spare(std::size_t which) { return values[values.size() - 1 - which]; }

    Point& add_up(const Sum& sum, std::size_t member, Point& total) {
      const bool starts_plain = !sum.empty() && sum.front().sign == 1;
      if (starts_plain) total = value(sum.front().source, member);
      if (!starts_plain) total.setZero(state.x.size());
      for (const Term& term : std::span(sum).subspan(starts_plain ? 1 : 0)) {
        const Point& part = value(term.source, member);
        if (term.sign > 0) total += part;
        if (term.sign < 0) total -= part;
        if (term.sign == 0) total += part * term.coefficient(state.numbers, drawn[member]);
      }
      return total;
    }

    const Point& argument(const Source& source, std::size_t member) {
      const Sum& sum = source.argument;
      if (sum.size() == 1 && sum.front().sign == 1) return value(sum.front().source, member);
      return add_up(sum, member, spare(0));
    }

    void set_row(std::size_t t, const std::pair<Sum, Sum>& update, std::size_t member) {
      const auto replace = [&](Point& entry, const Sum& sum, Point* mean) {
        if (mean != nullptr) *mean -= entry / T(n);
        add_up(sum, member, entry);
        if (mean != nullptr) *mean += entry / T(n);
      };
      const std::size_t i = t * n + drawn[member];
      replace(state.w[i], update.first, program.reads_row_means ? &state.derived[2 * t] : nullptr);
      if (program.scheme.tables[t].stores)
        replace(state.table[i], update.second, &mean_element_of(state, t));
    }

    const Point& read(const Scheme::Source& source, std::size_t i) {
      const std::size_t t = source.position;
      if (source.kind == Kind::vector) return vector(source.position);
      if (source.kind == Kind::row) return state.w[t * n + i];
      if (source.kind == Kind::stored) return state.table[t * n + i];
      return source.kind == Kind::row_mean ? state.derived[2 * t] : mean_element_of(state, t);
    }

    void fetch(const Source& source, std::size_t member, Point& out) {
      const Scheme::Source& is = *source.is;
      if (is.is_call()) return call(source, member, out);
      if (is.is_inexact()) return blur(source, member, out);
      if (is.kind != Kind::average) {
        out = read(is, drawn[member]);
        return;
      }
      add_up(source.argument, 0, out);
      for (std::size_t m = 1; m < drawn.size(); ++m) out += argument(source, m);
      out /= T(drawn.size());
    }

    void call(const Source& source, std::size_t member, Point& out) {
      const Callee& of = source.is->of;
      auto& callee = part_of(family, of.part);
      const std::size_t i = of.is_drawn() ? drawn[member] : of.fixed.value_or(0);
      if (source.is->kind == Kind::element) return callee.element(i, argument(source, member), out);
      if (source.is->kind == Kind::resolvent) {
        // A part does not follow the step size of the whole.
        const bool sets_step = !source.at_gamma || of.part != Part::whole;
        if (sets_step) callee.set_gamma(positive_step(source, member));
        callee.resolvent(i, argument(source, member), out);
        if (sets_step) callee.set_gamma(state.numbers[Numbers::kGamma]);
        return;
      }
      Point& mean = source.kept_at ? state.derived[*source.kept_at] : out;
      if (!source.kept_at || mean.size() == 0) callee.mean_element(argument(source, member), mean);
      if (source.kept_at) out = mean;
    }

    T positive_step(const Source& source, std::size_t member) {
      T step = source.step(state.numbers, drawn[member]);
      if (ScalarTraits<T>::certainly_less(T(0), step)) return step;
      const std::string text = source.is->step.text();
      throw FormulaError("the step of a resolvent, " + text + ", is not positive", text);
    }

    void blur(const Source& source, std::size_t member, Point& out) {
      out = argument(source, member);
      if (!err) return;
      Point* travelled = nullptr;
      if (source.is->kind == Kind::relatively_inexact) {
        travelled =
            &add_up(program.sources[source.argument.front().source].argument, member, spare(1));
        *travelled -= out;
      }
      err(source.step(state.numbers, drawn[member]), travelled, out);
    }
  };

  std::shared_ptr<const Program> program_;
};

}  // namespace proxcheck
