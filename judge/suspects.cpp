#include "judge/suspects.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "judge/steps/recollection.hpp"
#include "src/methods/faults.hpp"

namespace proxcheck::judge {
namespace {

using WideStepper = Stepper<Wide>;

struct WrongStep {
  std::string id;
  std::string formula;
  std::function<Wide(Wide)> of;
};

std::vector<WrongStep> wrong_steps(std::size_t operators) {
  const auto times = [](std::string formula, Wide factor) {
    return WrongStep{"step-misscaled", std::move(formula), [factor](Wide g) { return factor * g; }};
  };
  std::vector<WrongStep> steps{{"step-dropped", "1", [](Wide /*gamma*/) { return Wide(1); }},
                               {"step-misscaled", "1/gamma", [](Wide gamma) { return 1 / gamma; }},
                               times("2*gamma", 2),
                               times("gamma/2", 0.5)};
  if (operators > 2) {
    steps.push_back(times("n*gamma", Wide(operators)));
    steps.push_back(times("gamma/n", 1 / Wide(operators)));
  }
  return steps;
}

Fault scaled_correction(const std::function<Wide(Wide)>& factor) {
  return {.wrap = [factor](WideStepper s) { return with_scaled_correction(std::move(s), factor); },
          .gain =
              [factor](Wide gamma, Wide contraction) {
                return contraction * std::max(Wide(1), abs(factor(gamma)));
              }};
}

/// `find(family, i, state, x, z, out)` takes the place of the resolvent, in the step from x.
template <class Find>
WideStepper with_arrival(WideStepper correct, Find find) {
  return {
      std::move(correct.start), [step = std::move(correct.step), find](
                                    Family<Wide>& family, WideState& state, const Draw<>& draw) {
        const auto arrive = [&, x = state.x](Family<Wide>& inner, std::size_t i,
                                             const WideVector& z,
                                             WideVector& out) { find(inner, i, state, x, z, out); };
        ReplacedResolvent<Wide, decltype(arrive)> replaced(family, arrive);
        step(replaced, state, draw);
      }};
}

/// z gains these multiples of the correction γh and of γ times the mean.
Fault shifted_argument(Wide corrections, Wide means) {
  const auto find = [=](Family<Wide>& family, std::size_t i, WideState& state, const WideVector& x,
                        const WideVector& z, WideVector& out) {
    state.z = z + (z - x) * corrections;
    if (state.mean.size() != 0) state.z += state.mean * (means * family.gamma());
    family.resolvent(i, state.z, out);
  };
  return {
      .rewrite = [find](WideStepper correct) { return with_arrival(std::move(correct), find); }};
}

WideStepper with_lagging_table(const WideStepper& correct) {
  return {correct.start,
          [step = correct.step](Family<Wide>& family, WideState& state, const Draw<>& draw) {
            WideVector entry;
            family.element(draw.sample, state.x, entry);
            step(family, state, draw);
            state.mean += (entry - state.table[draw.sample]) / Wide(family.size());
            state.table[draw.sample] = entry;
          }};
}

void add_step_suspects(const WrongStep& wrong, bool corrects, std::vector<Suspect>& suspects) {
  const auto message = [&wrong](std::string_view where) {
    return fmt::format("{} uses the step {} where gamma is due.", where, wrong.formula);
  };
  suspects.push_back(
      {wrong.id, message(corrects ? "The whole method" : "The resolvent"), {.step = wrong.of}});
  if (!corrects) return;
  const auto of = wrong.of;
  suspects.push_back(
      {wrong.id, message("The resolvent, but not the correction,"), {.wrap = [of](WideStepper s) {
         return with_resolvent_step(std::move(s), of);
       }}});
  suspects.push_back({"step-misscaled", message("The correction, but not the resolvent,"),
                      scaled_correction([of](Wide gamma) { return of(gamma) / gamma; })});
}

void add_correction_suspects(const JudgedMethod& method, std::vector<Suspect>& suspects) {
  const MethodShape& shape = method.shape;
  suspects.push_back(
      {"correction-unscaled",
       "The correction is added after the resolvent, as J(x) + gamma*h, and misses its "
       "contraction.",
       {.wrap = with_unscaled_correction<Wide>,
        .gain = [](Wide /*gamma*/, Wide contraction) { return std::max(Wide(1), contraction); }}});
  suspects.push_back({"correction-negated",
                      "The correction has the wrong sign: the resolvent is taken at x - gamma*h.",
                      scaled_correction([](Wide /*gamma*/) { return Wide(-1); })});
  if (shape.keeps_points()) {
    suspects.push_back({"stale-mean",
                        "The memory moves on, but h keeps using the mean from the start.",
                        {.wrap = with_stale_mean<Wide>, .only_in_memory = true}});
  }
  if (auto lagging = lagging_memory(method)) suspects.push_back(std::move(*lagging));
  if (!method.shows_memory) return;
  const std::string mismatch = "h is formed from one draw, and the resolvent from another.";
  suspects.push_back({"mismatched-sample", mismatch, {.second_draw = SecondDraw::writes_own_slot}});
  if (shape.has_table()) {
    suspects.push_back(
        {"mismatched-sample", mismatch, {.second_draw = SecondDraw::writes_logged_slot}});
  }
}

}  // namespace

Fault misscaled_step(Wide factor) {
  return {.step = [factor](Wide gamma) { return factor * gamma; }};
}

Fault misscaled_resolvent(Wide factor) {
  return {.wrap = [factor](WideStepper correct) {
    return with_resolvent_step(std::move(correct), [factor](Wide gamma) { return factor * gamma; });
  }};
}

Fault misscaled_correction(Wide factor) { return shifted_argument(factor - 1, 0); }

Fault misscaled_mean(Wide factor) { return shifted_argument(0, 1 - factor); }

Fault forward_step() {
  const auto find = [](Family<Wide>& family, std::size_t i, WideState& /*state*/,
                       const WideVector& x, const WideVector& z, WideVector& out) {
    family.element(i, x, out);
    out = z - out * family.gamma();
  };
  return {.wrap = [find](WideStepper correct) { return with_arrival(std::move(correct), find); },
          .moves_forward = true};
}

std::optional<Suspect> lagging_memory(const JudgedMethod& method) {
  if (!method.shows_memory || !method.shape.keeps_points()) return std::nullopt;
  if (method.shape.has_table()) {
    return Suspect{"table-lagging",
                   "The table stores the element at the iterate before the step, as in SAGA.",
                   {.wrap = with_lagging_table, .writes_table = true, .only_in_memory = true}};
  }
  return Suspect{"snapshot-lagging",
                 "The snapshot takes the iterate before the step, and not the new one.",
                 {.wrap = with_lagging_snapshot<Wide>, .only_in_memory = true}};
}

std::vector<Suspect> suspects_for(const JudgedMethod& method, std::size_t operators) {
  std::vector<Suspect> suspects;
  for (const WrongStep& wrong : wrong_steps(operators)) {
    add_step_suspects(wrong, method.corrects, suspects);
  }
  if (!method.shows_memory) {
    suspects.push_back(
        {"step-in-float",
         "The step size was rounded to a float. State that value as gamma.",
         {.step = [](Wide gamma) { return Wide(static_cast<float>(narrowed(gamma))); }}});
  }
  suspects.push_back({"forward-step",
                      "The operator is evaluated at the old x, as in a gradient method, where its "
                      "resolvent is due.",
                      forward_step()});
  if (method.corrects) add_correction_suspects(method, suspects);
  if (method.corrects && operators > 1) {
    const auto n = Wide(operators);
    suspects.push_back({"mean-misscaled", "The mean divides by n-1.", misscaled_mean(n / (n - 1))});
    suspects.push_back({"mean-misscaled", "The sum is used for the mean.", misscaled_mean(n)});
  }
  return suspects;
}

}  // namespace proxcheck::judge
