#include <algorithm>

#include "judge/recorded/followed_run.hpp"
#include "judge/steps/replay.hpp"
#include "src/interruption.hpp"
#include "src/schemes/draws.hpp"

namespace proxcheck::judge {
namespace {

/// Where a draw is not logged, the run forks for each one that fits, until a later step tells them
/// apart: a coin that moves a snapshot shows only in the step after it.
class RecordedReplay {
 public:
  RecordedReplay(const Setting& setting, const Instance& instance, TraceSource& trace,
                 const ReplayOptions& options)
      : setting_(setting),
        options_(options),
        reader_(setting, trace),
        log_(setting, trace),
        chances_(*setting.method.scheme, instance) {}

  Replay run() {
    log_.replay().start_was_overruled = reader_.start_was_overruled();
    log_.replay().ran_freely = true;
    if (log_.admits_start(reader_.start())) guarded(log_, [this] { follow(); });
    return log_.finish();
  }

 private:
  struct Fork {
    FollowedRun run;
    Draw<> draw{};
    Comparison comparison{};
  };

  static constexpr std::size_t kMostOpenForks = 32;

  void follow() {
    if (setting_.accepts(Convention::loss_only_table) ||
        setting_.accepts(Convention::other_subgradient)) {
      throw WorkLimit("which elements this method takes cannot be followed from its iterates");
    }
    forks_.push_back({FollowedRun(setting_, reader_.start())});
    const std::uint64_t steps = std::min(setting_.survey.logged_steps, options_.most_steps);
    while (log_.replay().steps.checked < steps) {
      const Step* step = reader_.next();
      if (step == nullptr || !log_.admits(*step)) return;
      cross_missing_rows(*step);
      take(*step);
      if (step->logged && !weigh(*step)) return;
    }
    if (forks_.front().run.hides_error()) {
      throw WorkLimit(
          "the steps fit, but the log does not show the results of the inexact resolvents, so "
          "their errors could be larger than stated");
    }
  }

  /// A method that draws nothing needs no rows for the steps that were not logged.
  void cross_missing_rows(const Step& step) {
    constexpr std::uint64_t kLongestGap = 10'000'000;
    if (step.follows) return;
    if (setting_.survey.gamma_varies) throw WorkLimit("the step sizes before this row are missing");
    if (step.k - k_ > kLongestGap) throw WorkLimit("too many steps are missing before this row");
    Step unlogged{.gamma = step.gamma, .gamma_error = step.gamma_error};
    if (setting_.model.size() == 1 || !setting_.method.shape.draws_index()) unlogged.index = 0;
    while (k_ + 1 < step.k) {
      InterruptionScope::check();
      unlogged.k = k_ + 1;
      take(unlogged);
    }
  }

  /// All that agree with what the row says.
  std::vector<Draw<>> possible_draws(const Step& step) {
    const MethodShape& shape = setting_.method.shape;
    const std::vector<double>& chances = chances_.next();
    std::vector<Draw<>> draws{step.draw()};
    if (!step.index) {
      if (shape.draws_batch())
        throw WorkLimit("batches cannot be inferred; log them for every step");
      draws.resize(setting_.model.size(), draws.front());
      for (std::size_t i = 0; i < draws.size(); ++i) draws[i].sample = i;
    }
    for (std::size_t c = 0; c < chances.size(); ++c) {
      if (step.coin_at(c) || chances[c] == 0) continue;
      std::vector<Draw<>> fallen = draws;
      for (Draw<>& draw : fallen) draw.set_coins(draw.coins() | std::size_t{1} << c);
      if (chances[c] == 1) draws.clear();
      draws.insert(draws.end(), fallen.begin(), fallen.end());
    }
    return draws;
  }

  void take(const Step& step) {
    k_ = step.k;
    const std::vector<Draw<>> draws = possible_draws(step);
    if (draws.size() == 1) {
      for (Fork& fork : forks_) fork.comparison = fork.run.advance(step, fork.draw = draws.front());
    } else if (step.logged) {
      fork_over(step, draws);
    } else {
      throw WorkLimit("an iterate and its draw are both missing; log one of them for every step");
    }
    if (step.logged) keep_fitting();
    if (log_.bad() == 0) pass_on(step);
    merge_alike();
  }

  /// The nearest draw gives the size of the allowance, and all that are about as near are taken.
  void fork_over(const Step& step, const std::vector<Draw<>>& draws) {
    struct Way {
      Wide error;
      const Fork* from;
      const Draw<>* draw;
    };
    std::vector<Way> ways;
    for (Fork& fork : forks_) {
      for (const Draw<>& draw : draws) {
        const Wide error = (fork.run.predict(step, draw) - step.to.value).norm();
        ways.push_back({isfinite(error) ? error : kUnbounded, &fork, &draw});
      }
    }
    std::ranges::stable_sort(ways, {}, &Way::error);
    std::vector<Fork> next;
    fitting_.clear();
    for (const Way& way : ways) {
      if (!next.empty() && way.error > 16 * next.front().comparison.allowance) break;
      Fork fork{way.from->run, *way.draw};
      fork.comparison = fork.run.advance(step, fork.draw);
      if (fork.comparison.passes()) fitting_.push_back(fork.draw);
      const auto is_alike = [&](const Fork& other) {
        return other.comparison.passes() && other.run.goes_on_like(fork.run);
      };
      if (std::ranges::none_of(next, is_alike)) next.push_back(std::move(fork));
      if (next.size() > kMostOpenForks) {
        throw WorkLimit("too many draws could have led to this iterate; log them for every step");
      }
    }
    forks_ = std::move(next);
  }

  /// Or else the nearest.
  void keep_fitting() {
    const auto fails = [](const Fork& fork) { return !fork.comparison.passes(); };
    std::ranges::stable_sort(forks_, {}, [&](const Fork& fork) {
      return std::pair(fails(fork), fork.comparison.error);
    });
    forks_.erase(std::find_if(forks_.begin() + 1, forks_.end(), fails), forks_.end());
  }

  void merge_alike() {
    const auto is_alike = [](const Fork& a, const Fork& b) { return a.run.goes_on_like(b.run); };
    forks_.erase(std::unique(forks_.begin(), forks_.end(), is_alike), forks_.end());
  }

  void pass_on(const Step& step) {
    if (!setting_.survey.lacks_indices) return;
    KnownDraw known{step.index, step.coin, step.more_coins, step.batch};
    if (!step.index) {
      std::set<std::size_t> indices;
      for (const Draw<>& draw : fitting_) indices.insert(draw.sample);
      if (indices.size() == 1) known.index = *indices.begin();
      known.any_index_fits = indices.size() == setting_.model.size();
      log_.replay().steps.inferred_indices += known.index ? 1 : 0;
    }
    if (options_.draws) options_.draws(known);
  }

  /// False if there is no use in going on.
  bool weigh(const Step& step) {
    const Fork& best = forks_.front();
    if (!best.comparison.passes() && log_.bad() == 0 && best.run.met_kink()) {
      throw WorkLimit(
          "this step does not fit, but an element was taken within rounding of a kink, where the "
          "program may have taken another");
    }
    const bool has_index = setting_.method.shape.draws_index();
    log_.add(step, has_index ? std::optional(best.draw.sample) : std::nullopt, best.comparison);
    if (best.comparison.passes()) return true;
    if (log_.bad() == 1) log_.describe_first_bad(best.run.inputs());
    return !options_.stop_at_bad_step && step.index;
  }

  const Setting& setting_;
  const ReplayOptions& options_;
  StepReader reader_;
  StepLog log_;
  CoinChances chances_;
  std::vector<Fork> forks_;
  std::vector<Draw<>> fitting_;  ///< of the last step that had several draws
  std::uint64_t k_ = 0;
};

}  // namespace

Replay replay_recorded(const Setting& setting, const Instance& instance, TraceSource& trace,
                       const ReplayOptions& options) {
  return RecordedReplay(setting, instance, trace, options).run();
}

}  // namespace proxcheck::judge
