#include "judge/suspects.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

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
                return contraction * std::max(Wide(1), std::abs(factor(gamma)));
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

void add_correction_suspects(const MethodShape& shape, std::vector<Suspect>& suspects) {
  suspects.push_back(
      {"correction-unscaled",
       "The correction is added after the resolvent, as J(x) + gamma*h, and misses its "
       "contraction.",
       {.wrap = with_unscaled_correction<Wide>,
        .gain = [](Wide /*gamma*/, Wide contraction) { return std::max(Wide(1), contraction); }}});
  suspects.push_back({"correction-negated",
                      "The correction has the wrong sign: the resolvent is taken at x - gamma*h.",
                      scaled_correction([](Wide /*gamma*/) { return Wide(-1); })});
  if (shape.memory != Memory::none) {
    suspects.push_back({"stale-mean",
                        "The memory moves on, but h keeps using the mean from the start.",
                        {.wrap = with_stale_mean<Wide>}});
  }
  if (shape.flips_coin()) {
    suspects.push_back({"snapshot-lagging",
                        "The snapshot takes the iterate before the step, and not the new one.",
                        {.wrap = with_lagging_snapshot<Wide>}});
  }
  const std::string mismatch = "h is formed from one draw, and the resolvent from another.";
  suspects.push_back({"mismatched-sample", mismatch, {.second_draw = SecondDraw::writes_own_slot}});
  if (shape.memory == Memory::table) {
    suspects.push_back(
        {"mismatched-sample", mismatch, {.second_draw = SecondDraw::writes_logged_slot}});
  }
}

}  // namespace

std::vector<Suspect> suspects_for(const JudgedMethod& method, std::size_t operators) {
  std::vector<Suspect> suspects;
  for (const WrongStep& wrong : wrong_steps(operators)) {
    add_step_suspects(wrong, method.corrects, suspects);
  }
  if (method.corrects) add_correction_suspects(method.shape, suspects);
  return suspects;
}

}  // namespace proxcheck::judge
