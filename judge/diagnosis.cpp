#include "judge/diagnosis.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include <fmt/format.h>

#include "judge/conventions.hpp"
#include "judge/readings.hpp"
#include "judge/recorded/dials.hpp"
#include "judge/step_fit.hpp"
#include "judge/suspects.hpp"
#include "src/schemes/registry.hpp"

namespace proxcheck::judge {
namespace {

/// Errors count as those of an inner solver up to this share of the largest move. A larger one may
/// be a fault of kLeastFault in a term that makes up kLeastFault of the step.
constexpr Wide kInexactShare = kLeastFault * kLeastFault;
/// Each hypothesis builds a table, so on larger problems faults are not paired with conventions.
constexpr std::size_t kLargestPairedTable = 200'000;

/// The least of 1, 2 or 5 times a power of ten that is above x.
double round_number_above(double x) {
  for (int exponent = static_cast<int>(std::floor(std::log10(x)));; ++exponent) {
    for (const int leading : {1, 2, 5}) {
      const double value = std::strtod(fmt::format("{}e{}", leading, exponent).c_str(), nullptr);
      if (value > x) return value;
    }
  }
}

bool is_regularised_loss(const Problem& problem) {
  const Operator<Rational>& first = problem.operators.front();
  const auto same = [](const auto& a, const auto& b) { return a.size() == b.size() && a == b; };
  return std::ranges::all_of(problem.operators, [&](const auto& op) {
    return op.loss && op.shift == first.shift && same(op.matrix, first.matrix) &&
           same(op.offset, first.offset);
  });
}

/// Each convention is accepted only with the flags of all the others.
void share_flags(std::vector<Diagnosis>& entries) {
  std::vector<std::string> flags;
  for (const Diagnosis& entry : entries) {
    flags.insert(flags.end(), entry.accept_with.begin(), entry.accept_with.end());
  }
  for (Diagnosis& entry : entries) {
    if (!entry.accept_with.empty()) entry.accept_with = flags;
  }
}

class Diagnoser {
 public:
  Diagnoser(Examiner& examiner, const Hypothesis& stated, const Replay& failed)
      : examiner_(examiner),
        stated_(stated),
        failed_(failed),
        method_(examiner.method_of(stated)),
        variants_(variants()) {}

  StepDiagnosis run() {
    // A right run is also a case of some faults, such as a second draw that equals the first.
    if (accept_if_explaining(variants_.front()) || try_subgradient(variants_.front())) {
      return std::move(found_);
    }
    try_faults(variants_.front());
    const bool has_fault = !found_.entries.empty();
    if (!try_variants([this](const Hypothesis& h) { return accept_if_explaining(h); }) &&
        !has_fault) {
      try_others();
    }
    return std::move(found_);
  }

 private:
  /// The looser an explanation, the later it is tried.
  void try_others() {
    if (try_methods() || try_variants([this](Hypothesis h) { return try_float(std::move(h)); }) ||
        try_any_step()) {
      return;
    }
    const Problem& problem = examiner_.problem();
    const bool may_pair =
        problem.size() * static_cast<std::size_t>(problem.dimension()) <= kLargestPairedTable;
    if (try_variants([&](const Hypothesis& h) {
          return &h != &variants_.front() && (try_subgradient(h) || (may_pair && try_faults(h)));
        }) ||
        try_one_branch()) {
      return;
    }
    try_variants([this](Hypothesis h) { return try_inexact(std::move(h)); });
  }

  template <class Attempt>
  bool try_variants(Attempt attempt) {
    return std::ranges::any_of(variants_, attempt);
  }

  /// The conventions that could matter here and that the trace leaves open.
  [[nodiscard]] std::vector<Convention> open_conventions() const {
    const Problem& problem = examiner_.problem();
    const Survey& survey = examiner_.survey();
    const bool has_table = method_.shape.has_table();
    const bool shows_memory = method_.shows_memory;
    const bool has_l2 = std::ranges::any_of(problem.operators, [](const auto& op) {
      return op.loss && (op.shift != 0 || op.matrix.size() != 0);
    });
    const std::array<std::pair<Convention, bool>, 5> all{{
        {Convention::one_based_index, !survey.has_index_zero && !survey.has_index_n &&
                                          !survey.lacks_indices && method_.shape.draws_index()},
        {Convention::zero_table, has_table},
        {Convention::loss_only_table,
         has_table && shows_memory && has_l2 && is_regularised_loss(problem)},
        {Convention::unhalved_loss, problem.has_loss(LossKind::squared)},
        {Convention::unhalved_l2, has_l2},
    }};
    std::vector<Convention> open;
    for (const auto& [convention, applies] : all) {
      if (applies && !stated_.conventions.contains(convention)) open.push_back(convention);
    }
    return open;
  }

  /// Every combination of those, the fewest first, with the ones that the trace's shape demands.
  [[nodiscard]] std::vector<Hypothesis> variants() const {
    Hypothesis base = stated_;
    if (examiner_.survey().has_index_n) base.conventions.insert(Convention::one_based_index);
    if (!examiner_.fits_width(base)) base.conventions.insert(Convention::bias_column);
    const std::vector<Convention> open = open_conventions();
    std::vector<Hypothesis> all(std::size_t{1} << open.size(), base);
    for (std::size_t subset = 0; subset < all.size(); ++subset) {
      for (std::size_t c = 0; c < open.size(); ++c) {
        if ((subset >> c & 1U) != 0) all[subset].conventions.insert(open[c]);
      }
    }
    std::ranges::stable_sort(all, {}, [](const Hypothesis& h) { return h.conventions.size(); });
    return all;
  }

  /// Lists the conventions that the hypothesis adds, and `also`. Each gives all the flags needed.
  void name(const Hypothesis& hypothesis, std::optional<Diagnosis> also = std::nullopt) {
    std::vector<Diagnosis> entries;
    for (const Convention convention : hypothesis.conventions) {
      if (!stated_.conventions.contains(convention)) entries.push_back(diagnosis_of(convention));
    }
    if (also) entries.push_back(std::move(*also));
    share_flags(entries);
    for (Diagnosis& entry : entries) {
      if (!is_named(entry.id)) found_.entries.push_back(std::move(entry));
    }
  }

  [[nodiscard]] bool is_named(const std::string& id) const {
    return std::ranges::count(found_.entries, id, &Diagnosis::id) > 0;
  }

  bool accept_if_explaining(const Hypothesis& h, std::optional<Diagnosis> also = std::nullopt) {
    const bool is_stated = !also && h.conventions == stated_.conventions;
    const auto reading = is_stated ? std::nullopt : explaining_reading(examiner_, h);
    if (!reading) return false;
    name(h, std::move(also));
    if (!found_.legitimate) found_.legitimate = reading;
    return true;
  }

  bool try_faults(Hypothesis hypothesis) {
    bool explained = false;
    for (Suspect& suspect : suspects_for(method_, examiner_.problem().size())) {
      const bool needs_index = suspect.fault.second_draw != SecondDraw::none;
      if (is_named(suspect.id) || (needs_index && examiner_.survey().lacks_indices)) continue;
      hypothesis.fault = std::move(suspect.fault);
      const std::optional<Hypothesis> reading = explaining_reading(examiner_, hypothesis);
      if (!reading) continue;
      if (explained) suspect.message += " This log cannot tell that from the fault above.";
      name(hypothesis, Diagnosis{suspect.id, suspect.message});
      found_.faulty = reading;
      explained = true;
    }
    return explained;
  }

  bool try_methods() {
    if (!method_.shape.draws_index()) return false;
    const auto offer = [this](std::string_view method) {
      Hypothesis hypothesis = variants_.front();
      hypothesis.method = method;
      if (method == stated_.method || !explaining_reading(examiner_, hypothesis)) return false;
      name(hypothesis,
           Diagnosis{"other-method", fmt::format("Every step is one of {}, not of {}. If that was "
                                                 "meant, check it with --method {}.",
                                                 method, stated_.method, method)});
      return true;
    };
    return std::ranges::any_of(paper_schemes(), offer, &Scheme::name);
  }

  /// A looser allowance explains any small error, so it must be about as small as float's own.
  bool try_float(Hypothesis hypothesis) {
    if (examiner_.request().precision != WorkingPrecision::binary64 ||
        !examiner_.survey().shows_binary32) {
      return false;
    }
    hypothesis.precision = WorkingPrecision::binary32;
    return accept_if_explaining(
        hypothesis, Diagnosis{"single-precision",
                              "Every logged number is a float, and the steps are right to that "
                              "precision. The theorem covers it, down to float's rounding.",
                              {"--precision", "float"}});
  }

  struct Scaling {
    ScaledFault fault;
    std::string id;
    std::string message;  ///< with {} for the factor
  };

  [[nodiscard]] std::vector<Scaling> scalings() const {
    std::vector<Scaling> all{{misscaled_step, "step-misscaled",
                              "The method uses the step {}*gamma where gamma is due."}};
    if (!method_.shows_memory) {
      for (const Dial& dial : dials_of(*method_.scheme)) {
        all.push_back({dial.turned, dial.id,
                       "The program has " + dial.name + " {} times what it should be."});
      }
    } else if (method_.corrects) {
      all.insert(
          all.end(),
          {{misscaled_resolvent, "step-misscaled", "The resolvent alone uses the step {}*gamma."},
           {misscaled_correction, "step-misscaled", "The correction alone uses the step {}*gamma."},
           {misscaled_mean, "mean-misscaled", "The mean is {} times what it should be."}});
    }
    return all;
  }

  bool try_any_step() {
    for (const Hypothesis& reading : readings_of(examiner_, stated_)) {
      const auto bad = examiner_.until_bad_step(reading).steps.first_bad;
      if (!bad) continue;
      for (const auto& [fault, id, message] : scalings()) {
        const auto factor = fitted_step_factor(examiner_, reading, *bad, fault);
        if (!factor) continue;
        name(stated_, Diagnosis{id, fmt::format(fmt::runtime(message), *factor)});
        return true;
      }
    }
    return false;
  }

  bool try_one_branch() {
    const std::optional<std::string> piece = failed_.branches.faulty_piece();
    if (!piece) return false;
    name(stated_, Diagnosis{"one-branch",
                            fmt::format("The resolvent is wrong on one piece: the bad steps are "
                                        "those whose true result has {}.",
                                        *piece)});
    return true;
  }

  /// The tolerance grows from below, since a wide one would blur the draws that are inferred.
  std::optional<Replay> least_loose_replay(Hypothesis hypothesis) {
    hypothesis = readings_of(examiner_, hypothesis).back();
    for (const Wide share : {1e-9, 1e-6, 1e-3, 1.0}) {
      hypothesis.tolerance =
          static_cast<double>(2 * share * kInexactShare * examiner_.survey().scale);
      if (hypothesis.tolerance <= stated_.tolerance) continue;
      if (std::optional<Replay> loose = examiner_.passing_replay(hypothesis)) return loose;
    }
    return std::nullopt;
  }

  bool try_inexact(Hypothesis hypothesis) {
    // An inner solver errs again and again.
    if (failed_.steps.bad < kLeastWitnesses) return false;
    const std::optional<Replay> loose = least_loose_replay(hypothesis);
    if (!loose) return false;
    const double error = loose->steps.max_error;
    const Wide most = kInexactShare * loose->largest_move;
    if (error > most) return false;
    // Errors add up across a gap, so there a smaller tolerance may do.
    const double least = examiner_.survey().has_gaps ? error / 100 : error;
    hypothesis.tolerance = std::max({least, stated_.tolerance, std::numeric_limits<double>::min()});
    while (hypothesis.tolerance <= most) {
      hypothesis.tolerance = round_number_above(hypothesis.tolerance);
      const std::string message = fmt::format(
          "The logged iterates are off by at most {:.2g}, which is more than rounding but small "
          "beside the steps, as if the resolvent came from an inner solver. If yours has none, "
          "this "
          "is a small fault. The theorem assumes exact resolvents, so expect the run to stall near "
          "the solution.",
          error);
      const Diagnosis inexact{
          "inexact-resolvent", message, {"--tolerance", fmt::format("{}", hypothesis.tolerance)}};
      if (accept_if_explaining(hypothesis, inexact)) return true;
    }
    return false;
  }

  bool try_subgradient(Hypothesis hypothesis) {
    return examiner_.problem().has<terms::set_valued>() &&
           hypothesis.conventions.insert(Convention::other_subgradient).second &&
           accept_if_explaining(hypothesis);
  }

  Examiner& examiner_;
  const Hypothesis& stated_;
  const Replay& failed_;
  const JudgedMethod& method_;
  std::vector<Hypothesis> variants_;
  StepDiagnosis found_;
};

}  // namespace

StepDiagnosis diagnose_steps(Examiner& examiner, const Hypothesis& stated, const Replay& failed) {
  // The search takes hundreds of replays, and no verdict rests on it.
  const Stage stage("looking for a cause");
  Hypothesis hasty = stated;
  hasty.most_forks = 16;
  StepDiagnosis found = Diagnoser(examiner, hasty, failed).run();
  if (found.faulty) found.faulty->most_forks = stated.most_forks;
  return found;
}

std::vector<Diagnosis> diagnoses_of(const std::set<Convention>& conventions) {
  std::vector<Diagnosis> entries;
  entries.reserve(conventions.size());
  for (const Convention convention : conventions) entries.push_back(diagnosis_of(convention));
  share_flags(entries);
  return entries;
}

Diagnosis diagnosis_of(Convention convention) {
  const ConventionInfo& info = info_of(convention);
  return {std::string(info.id),
          fmt::format("{}. {}", info.meaning, info.guarantee),
          {std::string(info.flag)}};
}

}  // namespace proxcheck::judge
