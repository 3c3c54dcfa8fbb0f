#pragma once

#include <memory>
#include <utility>

#include "src/methods/method.hpp"

// Mistakes found in real solvers, as wrappers around a correct one, so that the shipped solvers
// carry no switches. The mutants and the diagnosis of traces share them.
namespace proxcheck {

/// A family whose resolvent is `replacement(family, i, z, out)`.
template <class T, class Replacement>
class ReplacedResolvent final : public Family<T> {
 public:
  ReplacedResolvent(Family<T>& family, const Replacement& replacement)
      : family_(&family), replacement_(&replacement) {}

  [[nodiscard]] std::size_t size() const override { return family_->size(); }
  [[nodiscard]] const T& gamma() const override { return family_->gamma(); }
  void set_gamma(const T& gamma) override { family_->set_gamma(gamma); }
  void element(std::size_t i, const Vector<T>& x, Vector<T>& out) override {
    family_->element(i, x, out);
  }
  void mean_element(const Vector<T>& x, Vector<T>& out) override { family_->mean_element(x, out); }
  void resolvent(std::size_t i, const Vector<T>& z, Vector<T>& out) override {
    (*replacement_)(*family_, i, z, out);
  }
  Family<T>& part(Part which) override {
    part_ = std::make_unique<ReplacedResolvent>(family_->part(which), *replacement_);
    return *part_;
  }

 private:
  std::unique_ptr<ReplacedResolvent> part_;
  Family<T>* family_;
  const Replacement* replacement_;
};

template <class T, class Replacement>
Stepper<T> with_resolvent(Stepper<T> correct, Replacement replacement) {
  return {std::move(correct.start),
          [step = std::move(correct.step), replacement = std::move(replacement)](
              Family<T>& family, State<Vector<T>>& state, const Draw<>& draw) {
            ReplacedResolvent<T, Replacement> replaced(family, replacement);
            step(replaced, state, draw);
          }};
}

/// `amend(family, before, after, draw)` alters the state that a correct step has left.
template <class T, class Amend>
Stepper<T> with_amended_step(Stepper<T> correct, Amend amend) {
  return {std::move(correct.start),
          [step = std::move(correct.step), amend](Family<T>& family, State<Vector<T>>& state,
                                                  const Draw<>& draw) {
            const State<Vector<T>> before = state;
            step(family, state, draw);
            amend(family, before, state, draw);
          }};
}

/// The resolvent is taken at `wrong(γ)`. `step-dropped` makes it 1, and `step-misscaled` a multiple
/// or the inverse of γ.
template <class T, class Wrong>
Stepper<T> with_resolvent_step(Stepper<T> correct, Wrong wrong) {
  return with_resolvent(std::move(correct),
                        [wrong = std::move(wrong)](Family<T>& family, std::size_t i,
                                                   const Vector<T>& z, Vector<T>& out) {
                          const T gamma = family.gamma();
                          family.set_gamma(wrong(gamma));
                          family.resolvent(i, z, out);
                          family.set_gamma(gamma);
                        });
}

/// `correction-unscaled`: x⁺ = J(x) + γh.
template <class T>
Stepper<T> with_unscaled_correction(Stepper<T> correct) {
  return {std::move(correct.start),
          [step = std::move(correct.step)](Family<T>& family, State<Vector<T>>& state,
                                           const Draw<>& draw) {
            const auto outside = [x = state.x](Family<T>& inner, std::size_t i, const Vector<T>& z,
                                               Vector<T>& out) {
              inner.resolvent(i, x, out);
              out += z - x;
            };
            ReplacedResolvent<T, decltype(outside)> replaced(family, outside);
            step(replaced, state, draw);
          }};
}

/// `mismatched-sample`: the resolvent is that of the draw, and the rest of the step uses
/// `other(draw's index, n)`.
template <class T, class Other>
Stepper<T> with_mismatched_sample(Stepper<T> correct, Other other) {
  return {std::move(correct.start),
          [step = std::move(correct.step), other](Family<T>& family, State<Vector<T>>& state,
                                                  const Draw<>& draw) {
            const auto drawn = [&draw](Family<T>& inner, std::size_t /*i*/, const Vector<T>& z,
                                       Vector<T>& out) { inner.resolvent(draw.sample, z, out); };
            ReplacedResolvent<T, decltype(drawn)> replaced(family, drawn);
            step(replaced, state, {other(draw.sample, family.size()), draw.coin});
          }};
}

/// `stale-mean`: the memory moves on, but the stored mean stays as it started.
template <class T>
Stepper<T> with_stale_mean(Stepper<T> correct) {
  return {std::move(correct.start),
          [step = std::move(correct.step)](Family<T>& family, State<Vector<T>>& state,
                                           const Draw<>& draw) {
            Vector<T> stale = state.mean;
            step(family, state, draw);
            state.mean = std::move(stale);
          }};
}

/// The resolvent is taken at x + factor(γ)·γh. A factor of −1 is `correction-negated`.
template <class T, class Factor>
Stepper<T> with_scaled_correction(Stepper<T> correct, Factor factor) {
  return {std::move(correct.start),
          [step = std::move(correct.step), factor](Family<T>& family, State<Vector<T>>& state,
                                                   const Draw<>& draw) {
            const auto scaled = [&factor, x = state.x](Family<T>& inner, std::size_t i,
                                                       const Vector<T>& z, Vector<T>& out) {
              inner.resolvent(i, x + (z - x) * T(factor(inner.gamma())), out);
            };
            ReplacedResolvent<T, decltype(scaled)> replaced(family, scaled);
            step(replaced, state, draw);
          }};
}

/// `snapshot-lagging`: the coin moves the snapshot to the iterate before the step, as in L-SVRG.
template <class T>
Stepper<T> with_lagging_snapshot(Stepper<T> correct) {
  return with_amended_step(std::move(correct), [](Family<T>& family, const State<Vector<T>>& before,
                                                  State<Vector<T>>& after, const Draw<>& draw) {
    if (!draw.coin) return;
    after.w.front() = before.x;
    family.mean_element(before.x, after.mean);
  });
}

/// `rewrite(i, x⁺, slot)` changes what a step has just stored in the table, and the mean follows.
template <class T, class Rewrite>
Stepper<T> with_table_entry(Stepper<T> correct, Rewrite rewrite) {
  return {std::move(correct.start),
          [step = std::move(correct.step), rewrite](Family<T>& family, State<Vector<T>>& state,
                                                    const Draw<>& draw) {
            step(family, state, draw);
            Vector<T>& slot = state.table[draw.sample];
            state.mean -= slot / T(family.size());
            rewrite(draw.sample, state.x, slot);
            state.mean += slot / T(family.size());
          }};
}

}  // namespace proxcheck
