#include <algorithm>
#include <functional>

#include "judge/steps/replay.hpp"
#include "judge/steps/shadowed_run.hpp"

namespace proxcheck::judge {
namespace {

/// Rounding decides on which side of a kink a program takes its element, and the log does not say.
/// So the run forks there, and the next logged iterate tells which fork was the program's.
class ForkedRun {
 public:
  ForkedRun(const Setting& setting, const Estimate& start)
      : entries_(setting),
        forks_{ShadowedRun(setting, entries_, start)},
        most_forks_(std::min(setting.most_forks, kMostOperatorCalls / setting.model.size())) {}

  void advance(const Step& step) {
    std::vector<ShadowedRun> next;
    for (ShadowedRun& run : forks_) {
      auto ways = settlements(run.open_choices(step), most_forks_ / forks_.size());
      // One choice that is left open widens the allowance for good, so more forks are of no use.
      if (ways.empty()) {
        ways.resize(1);
        most_forks_ = 0;
      }
      for (std::size_t w = 1; w < ways.size(); ++w) next.emplace_back(run).advance(step, ways[w]);
      next.emplace_back(std::move(run)).advance(step, ways.front());
    }
    std::ranges::sort(next, {}, [](const ShadowedRun& run) { return run.x().sum(); });
    next.erase(std::unique(next.begin(), next.end(), std::mem_fn(&ShadowedRun::goes_on_like)),
               next.end());
    forks_ = std::move(next);
  }

  /// Keeps the forks that fit the iterate, or else the nearest, and compares it with the best.
  Comparison meet(const Estimate& logged) {
    const auto misfit = [&](const ShadowedRun& run) {
      const Comparison comparison = run.compare(logged);
      return std::pair(!comparison.passes(), comparison.error);
    };
    std::ranges::sort(forks_, {}, misfit);
    const auto unfit = [&](const ShadowedRun& run) { return misfit(run).first; };
    forks_.erase(std::find_if(forks_.begin() + 1, forks_.end(), unfit), forks_.end());
    Comparison best = forks_.front().compare(logged);
    for (ShadowedRun& run : forks_) run.anchor(logged, run.compare(logged));
    return best;
  }

  [[nodiscard]] std::vector<StepInput> inputs() const { return forks_.front().inputs(); }

 private:
  // One step may take the mean of all operators in each fork.
  static constexpr std::size_t kMostOperatorCalls = 32'768;

  TableEntries entries_;
  std::vector<ShadowedRun> forks_;
  std::size_t most_forks_;
};

}  // namespace

Replay replay_across_gaps(const Setting& setting, TraceSource& trace,
                          const ReplayOptions& options) {
  StepReader reader(setting, trace);
  StepLog log(setting, trace);
  log.replay().start_was_overruled = reader.start_was_overruled();
  log.replay().ran_freely = true;
  log.replay().spread_was_estimated = setting.method.corrects;
  if (!log.admits_start(reader.start())) return log.finish();
  guarded(log, [&] {
    ForkedRun run(setting, reader.start());
    while (log.replay().steps.checked < std::min(setting.survey.logged_steps, options.most_steps)) {
      const Step* step = reader.next();
      if (step == nullptr || !log.admits(*step)) return;
      run.advance(*step);
      if (!step->logged) continue;
      const Comparison comparison = run.meet(step->to);
      if (!comparison.passes() && comparison.guessed_sides &&
          setting.accepts(Convention::other_subgradient)) {
        throw WorkLimit("another rule at kinks cannot be followed across gaps; log every iterate");
      }
      log.add(*step, step->draw().sample, comparison);
      if (comparison.passes()) continue;
      if (log.bad() == 1) log.describe_first_bad(run.inputs());
      if (options.stop_at_bad_step) return;
    }
  });
  return log.finish();
}

}  // namespace proxcheck::judge
