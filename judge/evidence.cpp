#include "judge/evidence.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "judge/draws/index_tests.hpp"
#include "judge/recorded/dials.hpp"
#include "judge/suspects.hpp"

namespace proxcheck::judge {
namespace {

/// A wrong solver that a log must rule out.
struct Rival {
  std::string words;
  Fault fault;
  /// It shows only at some events, such as a coin. On a run without those it is the right solver.
  bool needs_occasion = false;
};

/// On both sides, since the factors that fit form an interval around 1: if its ends are ruled out,
/// so is every step size beyond them, and so is a solver that does not move.
std::vector<Rival> step_rivals(const Fault& fault, double share) {
  std::vector<Rival> rivals;
  for (const Wide factor : {1 + Wide(share), 1 / (1 + Wide(share))}) {
    Rival& rival = rivals.emplace_back(Rival{"whose step size is off by 1%", fault});
    rival.fault.step = [factor, step = fault.step](Wide g) {
      return factor * (step ? step(g) : g);
    };
  }
  return rivals;
}

std::vector<Rival> scaled_rivals(const JudgedMethod& method, const Replay& replay, double share) {
  std::vector<Rival> rivals;
  if (method.scheme->mentions(symbol::kGamma)) rivals = step_rivals({}, share);
  const std::vector<Dial> dials =
      method.shows_memory ? std::vector<Dial>() : dials_of(*method.scheme);
  for (const Wide factor : {1 + Wide(share), 1 / (1 + Wide(share))}) {
    for (const Dial& dial : dials) {
      rivals.push_back({"that has " + dial.name + " off by 1%", dial.turned(factor), true});
    }
    if (!replay.was_corrected) continue;
    rivals.push_back({"whose correction is off by 1%", misscaled_correction(factor)});
    rivals.push_back({"whose mean is off by 1%", misscaled_mean(factor)});
  }
  return rivals;
}

bool takes_the_same_steps(const Survey& survey, const Replay& replay, const Replay& other) {
  const auto is_same = [&survey](const StepError& a, const StepError& b) {
    return std::abs(a.error - b.error) <= survey.scale * std::numeric_limits<double>::epsilon();
  };
  return std::ranges::equal(replay.steps.series, other.steps.series, is_same);
}

/// Across gaps an unstable rival has a wide allowance of its own, which is no reason to think that
/// it ran: had it run, it would be as near to the log as rounding leaves any solver.
bool fits_too(Examiner& examiner, Hypothesis reading, const Replay& replay, const Rival& rival,
              std::uint64_t most_steps = kAllSteps) {
  reading.fault = rival.fault;
  const Replay other = examiner.until_bad_step(reading, most_steps);
  if (rival.needs_occasion && takes_the_same_steps(examiner.survey(), replay, other)) return false;
  return other.passes() &&
         (!other.ran_freely || other.steps.max_error <= 2 * replay.widest.allowance);
}

std::string what_to_log(const Examiner& examiner, const Hypothesis& reading, const Replay& replay) {
  const Survey& survey = examiner.survey();
  if (replay.visible == 0 && reading.tolerance == 0) {
    return survey.printing.is_full()
               ? "log a run from a start far from the solution, and copy each iterate as it comes"
               : "log a run from a start far from the solution, with 17 digits";
  }
  std::vector<std::string_view> advice;
  if (reading.tolerance > 0) advice.emplace_back("give a smaller --tolerance");
  if (reading.conventions.contains(Convention::other_subgradient)) {
    advice.emplace_back("do without --any-subgradient");
  }
  if (survey.has_gaps) advice.emplace_back("log every iterate, at least at first");
  if (survey.lacks_indices) advice.emplace_back("log the indices");
  if (!survey.printing.is_full() || reading.unevenness != Unevenness::none)
    advice.emplace_back("print 17 digits");
  if (reading.precision == WorkingPrecision::binary32) advice.emplace_back("compute in double");
  if (advice.empty()) return "log a longer run, from another start or at a moderate step size";
  return fmt::format("{}", fmt::join(advice, ", or "));
}

/// A guess may excuse no more than printing kLeastDigits digits would.
bool rests_on_guessing_float(const Examiner& examiner, const Hypothesis& reading,
                             const Replay& replay) {
  const Survey& survey = examiner.survey();
  return reading.precision == WorkingPrecision::binary32 && !examiner.request().precision &&
         !survey.shows_binary32 &&
         replay.steps.max_error > survey.scale * half_unit(1 - kLeastDigits);
}

std::optional<std::string> open_step(const Survey& survey, const Replay& replay) {
  if (replay.entries == Entries::any && replay.most_hidden > kLeastFault * replay.largest_move) {
    return "a table that may hold any element could hide a fault in how it is updated";
  }
  const StepError& widest = replay.widest;
  if (widest.error + widest.allowance <= kLeastFault * survey.scale) return std::nullopt;
  return fmt::format("step {} could be off by {:.2g} unseen, where the largest iterate is {:.2g}",
                     widest.k, widest.allowance, static_cast<double>(survey.scale));
}

std::optional<std::string> fitting_rival(Examiner& examiner, const Hypothesis& reading,
                                         const Replay& replay) {
  if (replay.visible == 0) {
    return "no step moves x by more than its allowance, so a solver that stands still fits too";
  }
  const JudgedMethod& method = examiner.method_of(reading);
  std::vector<Rival> rivals = scaled_rivals(method, replay, kLeastFault);
  // A regulariser's forward step and its resolvent agree wherever no kink is crossed.
  const bool resolves_operators = std::ranges::any_of(method.scheme->sources, [](const auto& s) {
    return s.kind == Scheme::Source::Kind::resolvent && s.of.part != Part::shared;
  });
  if (resolves_operators) {
    rivals.push_back(
        {"that takes forward steps in place of resolvents", forward_step(), !method.shows_memory});
  }
  if (const auto lagging = lagging_memory(method)) {
    rivals.push_back({"whose memory takes the iterate before the step", lagging->fault, true});
  }
  for (const Rival& rival : rivals) {
    if (fits_too(examiner, reading, replay, rival)) {
      return fmt::format("a solver {} would have fitted this log too", rival.words);
    }
  }
  return std::nullopt;
}

std::optional<std::string> drift(const Replay& replay) {
  if (replay.drift <= kLeastFault * replay.extent + 2 * replay.widest.allowance)
    return std::nullopt;
  return fmt::format("each step is within its allowance, but their errors add up to {:.2g}",
                     static_cast<double>(replay.drift));
}

}  // namespace

std::optional<std::string> weakness_of(Examiner& examiner, const Hypothesis& reading,
                                       const Replay& replay) {
  const Survey& survey = examiner.survey();
  if (survey.overdue) {
    return fmt::format(
        "the iterates end at step {}, but the rows go on to step {}. pandas saves NaN as an empty "
        "cell, so the solver may have failed there; log the last iterate too",
        *survey.overdue, survey.last_k);
  }
  if (survey.is_short() && !reading.printed_exactly) {
    return fmt::format("the log has {} significant digits; print at least {}",
                       *survey.printing.digits, kLeastDigits);
  }
  if (rests_on_guessing_float(examiner, reading, replay)) {
    return "the steps are wrong for a program in double, and too few digits are printed to show "
           "that it works in float; say which with --precision";
  }
  if (replay.least_chance < kFalseAlarmRate) {
    return "x stands still for long at a point that only some operators would keep; log the "
           "indices";
  }
  std::optional<std::string> weakness = fitting_rival(examiner, reading, replay);
  if (!weakness) weakness = open_step(survey, replay);
  if (!weakness) weakness = drift(replay);
  if (weakness) *weakness += "; " + what_to_log(examiner, reading, replay);
  return weakness;
}

double smallest_fault(Examiner& examiner, const Hypothesis& reading, const Replay& replay) {
  // Each replay first goes through the whole data set, and the search takes dozens.
  constexpr std::size_t kMostNumbers = 1'000'000;
  const Problem& problem = examiner.problem();
  if (problem.size() * static_cast<std::size_t>(problem.dimension()) > kMostNumbers)
    return kLeastFault;
  constexpr std::uint64_t kMostCandidates = 200'000;
  // A step may go through all the operators, to find its index or to take their mean.
  const bool is_costly =
      examiner.survey().lacks_indices || !examiner.method_of(reading).shows_memory;
  const std::uint64_t steps =
      is_costly ? std::clamp<std::uint64_t>(kMostCandidates / problem.size(), 20, kGlance)
                : kGlance;
  // A rival that takes the same steps is known by comparing it with a replay as long as its own.
  const Replay glanced =
      examiner.method_of(reading).shows_memory ? replay : examiner.until_bad_step(reading, steps);
  int seen = static_cast<int>(std::lround(-std::log10(kLeastFault)));
  int unseen = std::numeric_limits<double>::digits10 + 1;
  while (unseen - seen > 1) {
    const int places = (seen + unseen) / 2;
    const bool fits = std::ranges::any_of(
        scaled_rivals(examiner.method_of(reading), replay, std::pow(10, -places)),
        [&](const Rival& rival) { return fits_too(examiner, reading, glanced, rival, steps); });
    (fits ? unseen : seen) = places;
  }
  return 1 / std::pow(10, seen);
}

bool is_pinned_down(Examiner& examiner, const Hypothesis& reading, const Replay& replay) {
  if (open_step(examiner.survey(), replay)) return false;
  return !examiner.method_of(reading).scheme->mentions(symbol::kGamma) ||
         std::ranges::none_of(step_rivals(reading.fault, kLeastFault), [&](const Rival& rival) {
           return fits_too(examiner, reading, replay, rival);
         });
}

}  // namespace proxcheck::judge
