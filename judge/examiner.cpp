#include "judge/examiner.hpp"

#include <algorithm>

#include "src/schemes/binding.hpp"

namespace proxcheck::judge {
namespace {

/// The stated points and table belong to the stated method.
RunSettings settings_for(const Instance& instance, const MethodShape& shape) {
  RunSettings run = instance.run;
  if (run.w0.size() != shape.points(instance.problem->size())) run.w0.clear();
  if (!shape.has_table() || run.a0.size() != instance.problem->size()) run.a0.clear();
  return run;
}

std::uint64_t steps_passed(const Replay& replay) {
  if (replay.steps.first_bad) return replay.steps.first_bad->k;
  return replay.passes() ? std::numeric_limits<std::uint64_t>::max() : 0;
}

}  // namespace

Examiner::Examiner(const CheckRequest& request, TraceSource& trace)
    : request_(request), trace_(trace), survey_(survey_trace(request, trace)) {}

bool Examiner::fits_width(const Hypothesis& hypothesis) const {
  const Index bias = hypothesis.conventions.contains(Convention::bias_column) ? 1 : 0;
  return survey_.width == 0 || survey_.width == problem().dimension() + bias;
}

const JudgedMethod& Examiner::method_of(const Hypothesis& hypothesis) {
  const std::string& name = hypothesis.method;
  if (!methods_.contains(name)) {
    const bool is_stated = name == request_.instance.run.method;
    methods_.emplace(name,
                     is_stated ? judged_method(scheme_of(request_.instance)) : judged_method(name));
  }
  return methods_.at(name);
}

Model& Examiner::model_for(const std::set<Convention>& conventions) {
  std::set<Convention> key;
  for (const Convention c :
       {Convention::bias_column, Convention::unhalved_loss, Convention::unhalved_l2}) {
    if (conventions.contains(c)) key.insert(c);
  }
  std::unique_ptr<Model>& model = models_[key];
  if (!model) model = std::make_unique<Model>(problem(), key);
  return *model;
}

/// Off the kinks, storing A_i(x⁺) is the same method as storing the resolvent's element. The two
/// differ only in their rounding, or if the resolvent is inexact or wrong.
std::vector<Entries> Examiner::possible_entries(const Hypothesis& hypothesis) {
  const JudgedMethod& method = method_of(hypothesis);
  if (!method.shape.has_table() || !method.shows_memory || hypothesis.fault.writes_table) {
    return {Entries::resolvent};
  }
  const bool loss_only = hypothesis.conventions.contains(Convention::loss_only_table);
  const bool kinks = std::ranges::any_of(problem().operators, [loss_only](const auto& op) {
    return loss_only ? op.template has<terms::ridge>() : op.template has<terms::set_valued>();
  });
  if (hypothesis.fault.second_draw == SecondDraw::writes_logged_slot) {
    return {kinks ? Entries::any : Entries::least_norm};
  }
  if (kinks && hypothesis.conventions.contains(Convention::other_subgradient)) {
    return {Entries::resolvent, Entries::least_norm, Entries::any};
  }
  if (kinks) return {Entries::resolvent};
  return {Entries::resolvent, Entries::least_norm};
}

Replay Examiner::replay_with(const Hypothesis& hypothesis, Entries entries,
                             const ReplayOptions& options) {
  JudgedMethod method = method_of(hypothesis);
  if (hypothesis.fault.revise) {
    const auto revised = std::make_shared<Scheme>(*method.scheme);
    hypothesis.fault.revise(*revised);
    method.scheme = revised;
  }
  if (hypothesis.fault.rewrite) method.stepper = hypothesis.fault.rewrite(method.stepper);
  const bool is_uneven = hypothesis.unevenness != Unevenness::none;
  if (is_uneven && !uneven_) uneven_.emplace(trace_, survey_.shows_binary32);
  const RunSettings run = settings_for(request_.instance, method.shape);
  Model& model = model_for(hypothesis.conventions);
  const Setting setting{run,
                        survey_,
                        model,
                        method,
                        hypothesis.conventions,
                        entries,
                        hypothesis.fault,
                        hypothesis.printed_exactly ? Printing{} : survey_.printing,
                        Roundoff(hypothesis.precision, model.dimension(), model.size()),
                        hypothesis.tolerance,
                        is_uneven ? &*uneven_ : nullptr,
                        hypothesis.unevenness,
                        hypothesis.most_forks};
  if (!method.shows_memory) {
    // Indices that are not logged come from the replay itself.
    if (options.draws && !survey_.lacks_indices) pass_logged_draws(hypothesis, options.draws);
    return replay_recorded(setting, request_.instance, trace_, options);
  }
  const bool crosses_gaps = survey_.has_gaps && draws_are_known(setting) &&
                            hypothesis.fault.second_draw == SecondDraw::none;
  if (!crosses_gaps) return replay_each_step(setting, trace_, options);
  if (options.draws) pass_logged_draws(hypothesis, options.draws);
  return replay_across_gaps(setting, trace_, options);
}

void Examiner::pass_logged_draws(const Hypothesis& hypothesis, const DrawSink& sink) {
  const std::size_t base = hypothesis.conventions.contains(Convention::one_based_index) ? 1 : 0;
  std::uint64_t last_k = 0;
  trace_.rewind();
  for (TraceRow row; trace_.next(row) && row.k <= last_k + 1; last_k = row.k) {
    if (row.k == 0) continue;
    if (problem().size() == 1) row.index = base;
    if (row.index) *row.index -= base;
    for (std::size_t& index : row.batch) index -= base;
    sink({row.index, row.coin, row.more_coins, row.batch});
  }
}

Replay Examiner::replay(const Hypothesis& hypothesis, const std::function<DrawSink()>& new_sink) {
  const auto in_full = [&](Entries entries) {
    return replay_with(hypothesis, entries, {.draws = new_sink ? new_sink() : DrawSink()});
  };
  const std::vector<Entries> possible = possible_entries(hypothesis);
  Replay first = in_full(possible.front());
  Entries best = possible.front();
  std::uint64_t furthest = steps_passed(first);
  for (std::size_t e = 1; e < possible.size() && first.steps.first_bad; ++e) {
    const std::uint64_t reached =
        steps_passed(replay_with(hypothesis, possible[e], {.stop_at_bad_step = true}));
    if (reached > furthest) std::tie(furthest, best) = std::pair(reached, possible[e]);
  }
  return best == possible.front() ? first : in_full(best);
}

Replay Examiner::until_bad_step(const Hypothesis& hypothesis, std::uint64_t most_steps) {
  Replay furthest;
  if (!fits_width(hypothesis)) return furthest;
  try {
    for (const Entries entries : possible_entries(hypothesis)) {
      Replay replay =
          replay_with(hypothesis, entries, {.stop_at_bad_step = true, .most_steps = most_steps});
      if (steps_passed(replay) > steps_passed(furthest)) furthest = std::move(replay);
      if (furthest.passes()) break;
    }
  } catch (const InputError&) {
    return {};  // the hypothesis needs a resolvent that does not exist
  }
  return furthest;
}

std::optional<Replay> Examiner::passing_replay(const Hypothesis& hypothesis) {
  Replay replay = until_bad_step(hypothesis);
  return replay.passes() ? std::optional(std::move(replay)) : std::nullopt;
}

bool Examiner::is_explained_by(const Hypothesis& hypothesis) {
  return passing_replay(hypothesis).has_value();
}

}  // namespace proxcheck::judge
