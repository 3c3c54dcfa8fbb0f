#include "oracle/expectation/linearity.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <typeinfo>

#include "oracle/arithmetic/unknowns.hpp"

namespace proxcheck {
namespace {

constexpr const char* kHiddenState = "it remembers more than x and w";

RealVector unknown_vector(Unknowns& unknowns, Index size) {
  RealVector v(size);
  for (Real& entry : v) entry = unknowns.fresh();
  return v;
}

bool is_same_vector(const RealVector& a, const RealVector& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), Unknowns::is_same);
}

bool is_same_list(const std::vector<RealVector>& a, const std::vector<RealVector>& b) {
  return std::ranges::equal(a, b, is_same_vector);
}

std::vector<std::uint64_t> names_in(const RealVector& v) {
  std::vector<std::uint64_t> names;
  for (const Real& entry : v) names.push_back(Unknowns::name_of(entry));
  return names;
}

/// Any single-valued operators. A call gives new unknowns, unless it has been made before.
class UnknownOperators final : public Family<Real> {
 public:
  UnknownOperators(Unknowns& unknowns, const Setup& setup)
      : unknowns_(unknowns), size_(setup.sum->size()), gamma_(setup.gamma) {}

  [[nodiscard]] std::size_t size() const override { return size_; }
  [[nodiscard]] const Real& gamma() const override { return gamma_; }
  void set_gamma(const Real& gamma) override { gamma_ = gamma; }

  void element(std::size_t i, const RealVector& x, RealVector& out) override {
    out = answer({i, 0, 0, names_in(x)});
  }
  void mean_element(const RealVector& x, RealVector& out) override { element(size_, x, out); }

  /// The element at the result is then known too, which is how a table stays up to date.
  void resolvent(std::size_t i, const RealVector& z, RealVector& out) override {
    if (gamma_.sign() != 1) Unknowns::refuse("the step of a resolvent is not positive");
    RealVector y = answer({i, gamma_.lower(), gamma_.upper(), names_in(z)});
    answers_.emplace(Call{i, 0, 0, names_in(y)}, (z - y) / gamma_);
    out = std::move(y);
  }

 private:
  /// The operator, the ends of the resolvent's step or zeros for an element, and the point.
  using Call = std::tuple<std::size_t, Rational, Rational, std::vector<std::uint64_t>>;

  const RealVector& answer(const Call& call) {
    const auto [entry, is_new] = answers_.try_emplace(call);
    if (is_new) entry->second = unknown_vector(unknowns_, std::ssize(std::get<3>(call)));
    return entry->second;
  }

  Unknowns& unknowns_;
  std::size_t size_;
  Real gamma_;
  std::map<Call, RealVector> answers_;
};

/// What is known of the spare registers between two steps. One that is absent here holds what
/// `start` would make of x and w. Of any other only the size is known.
struct Spares {
  std::map<std::size_t, Index> sizes{};  ///< by position in kSpareVectors
  std::optional<std::vector<Index>> table{};

  bool operator==(const Spares&) const = default;
};

constexpr std::array kSpareVectors{&RealState::mean, &RealState::h, &RealState::z};

/// One draw's step, from unknown x and w.
class UnknownStep {
 public:
  UnknownStep(const Setup& setup, const Draw<>& draw)
      : setup_(setup), draw_(draw), family_(unknowns_, setup) {}

  /// Requires that these spare registers make no difference, and returns what the step leaves.
  Spares follow(const Spares& spares) {
    Start<RealVector> from{unknown_vector(unknowns_, setup_.sum->dimension())};
    from.w0.resize(setup_.method->shape.points(setup_.sum->size()));
    for (RealVector& w : from.w0) w = unknown_vector(unknowns_, from.x0.size());
    RealState plain = start(from);
    RealState state = with_spares(plain, spares);
    step(plain);
    try {
      step(state);
    } catch (const Unestablished&) {
      throw Unestablished(kHiddenState);
    }
    if (!is_same_vector(state.x, plain.x) || !is_same_list(state.w, plain.w) || state.k != 0 ||
        state.x.size() != from.x0.size() || state.w.size() != from.w0.size()) {
      throw Unestablished(kHiddenState);
    }
    return spares_in(state, start({state.x, state.w}));
  }

 private:
  RealState start(const Start<RealVector>& from) {
    RealState state = setup_.method->enclosed.start(family_, from);
    require_clean_exit(state);
    if (is_same_vector(state.x, from.x0) && is_same_list(state.w, from.w0)) return state;
    throw Unestablished("it does not begin at x0 and w0");
  }

  void step(RealState& state) {
    setup_.method->enclosed.step(family_, state, draw_);
    require_clean_exit(state);
  }

  void require_clean_exit(const RealState& state) const {
    names_in(state.x);
    for (const RealVector& w : state.w) names_in(w);
    unknowns_.require_no_refusal();
    if (!Unknowns::is_same(family_.gamma(), setup_.gamma)) throw Unestablished(kHiddenState);
  }

  RealState with_spares(RealState state, const Spares& spares) {
    for (const auto& [position, size] : spares.sizes) {
      state.*kSpareVectors.at(position) = unknown_vector(unknowns_, size);
    }
    if (!spares.table) return state;
    state.table.clear();
    for (const Index size : *spares.table) state.table.push_back(unknown_vector(unknowns_, size));
    return state;
  }

  static Spares spares_in(const RealState& state, const RealState& restarted) {
    Spares spares;
    for (std::size_t position = 0; position < kSpareVectors.size(); ++position) {
      const auto spare = kSpareVectors.at(position);
      if (is_same_vector(state.*spare, restarted.*spare)) continue;
      spares.sizes[position] = (state.*spare).size();
    }
    if (is_same_list(state.table, restarted.table)) return spares;
    spares.table.emplace();
    for (const RealVector& row : state.table) spares.table->push_back(row.size());
    return spares;
  }

  const Setup& setup_;
  const Draw<>& draw_;
  Unknowns unknowns_;
  UnknownOperators family_;
};

Spares follow_draw(const Setup& setup, const Draw<>& draw, const Spares& spares) {
  try {
    return UnknownStep(setup, draw).follow(spares);
  } catch (const std::bad_cast&) {
    throw Unestablished("it asks which family it runs on");
  }
}

/// By induction over the steps: every state that a run reaches is covered by one of `reached`.
void prove_on_unknowns(const Process& process) {
  constexpr std::size_t kMostKinds = 16;
  constexpr double kMostEntries = 4e6;
  const Setup& setup = process.setup();
  const auto order = static_cast<double>(1 + setup.method->shape.points(setup.sum->size())) *
                     static_cast<double>(setup.sum->dimension());
  if (setup.draw_count() * order * order > kMostEntries) {
    throw Unestablished("its state is too large to show that, unless it is recorded as a scheme");
  }
  const ArithmeticScope scope({});
  std::vector<Spares> reached(1);
  for (std::size_t next = 0; next < reached.size(); ++next) {
    if (next == kMostKinds) throw Unestablished(kHiddenState);
    for (const WeightedDraw& weighted : process.draws()) {
      Spares left = follow_draw(setup, weighted.draw, reached[next]);
      if (std::ranges::count(reached, left) == 0) reached.push_back(std::move(left));
    }
  }
}

}  // namespace

void require_linear(const Setup& setup) {
  try {
    const Scheme* scheme = setup.method->scheme();
    if (scheme == nullptr) return prove_on_unknowns(Process(setup));
    if (scheme->depends_on_k()) throw Unestablished("it depends on k");
  } catch (const Unestablished& gap) {
    throw Unestablished("the step of " + std::string(setup.method->shape.name) +
                        " is not known to be one linear map of x and w: " + gap.what());
  }
}

bool is_shown_linear(const Setup& setup) {
  try {
    require_linear(setup);
    return true;
  } catch (const Unestablished&) {
    return false;
  }
}

}  // namespace proxcheck
