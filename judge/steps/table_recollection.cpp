#include <algorithm>
#include <span>
#include <utility>

#include "judge/steps/recollection.hpp"
#include "judge/steps/row_sieve.hpp"

namespace proxcheck::judge {
namespace {

/// Each slot and the mean are known in two ways, and each coordinate takes the tighter.
///
/// By the method's recursion, a step adds (x − x⁺)/γ − mean to the slot and 1/n of that to the
/// mean, whichever slot it is. So the mean forgets old errors, while a slot piles them up. By
/// definition, the slot lies in A_i(x⁺), which says nothing along a kink, and the mean is that of
/// the slots, but for the rounding that a running mean keeps for ever.
class TableRecollection final : public Recollection {
 public:
  TableRecollection(const Setting& setting, TableEntries& entries, const Estimate& start,
                    WideState& state)
      : setting_(setting),
        entries_(entries),
        count_(Wide(setting.model.size())),
        start_(start),
        slots_(setting.model.size()),
        hulls_(setting.model.size()),
        total_{start.value * 0, start.value * 0},
        drift_(start.value * 0) {
    count_in_first_table();
    // `load` fills in the rest.
    state = {.x = start.value, .table = std::vector<WideVector>(slots_.size())};
    mean_ = mean_of_slots();
  }

  [[nodiscard]] std::size_t versions(std::size_t sample) const override {
    return std::max<std::size_t>(slots_[sample].size(), 1);
  }

  void load(const Step& step, const Candidate& candidate, WideState& state, Doubt& doubt) override {
    const Estimate& slot = version(candidate);
    state.table[candidate.sample].swap(state.table[std::exchange(loaded_, candidate.sample)]);
    state.table[candidate.sample] = slot.value;
    state.mean = mean_.value;
    const Roundoff& u = setting_.roundoff;
    doubt.box += (slot.radius + mean_.radius) * step.gamma;
    doubt.rounding += step.gamma * (u.margin * (slot.value.norm() + mean_.value.norm()) +
                                    u.sum_margin * std::max(total_norm_, Wide(0)) / count_);
  }

  CorrectionOutline outline(const Candidate& candidate) override {
    if (!slots_[candidate.sample].empty()) return {&version(candidate), &mean_};
    // Slots that were never written differ only along their rows' features.
    if (!unwritten_penalty_) {
      const bool has_penalty = !setting_.accepts(Convention::zero_table) &&
                               !setting_.accepts(Convention::loss_only_table);
      unwritten_penalty_ = has_penalty ? penalty_at(setting_, start_) : setting_.stated({});
    }
    return {&*unwritten_penalty_, &mean_};
  }

  std::optional<bool> commit(const Step& step, const Resolution& resolution,
                             const WideState& after) override {
    const WideVector& stored = after.table[resolution.best.sample];
    const WideVector& replaced = version(resolution.best).value;
    find_increment(step, resolution, stored - replaced);
    const WideVector rounding =
        (mean_.value.cwiseAbs() + (stored.cwiseAbs() + replaced.cwiseAbs()) / count_) *
        (2 * setting_.roundoff.unit);
    write_slots(step, resolution);
    drift_ += rounding;
    mean_.value = after.mean;
    mean_.radius += (increment_.radius - mean_.radius) / count_ + rounding;
    if (setting_.entries == Entries::resolvent) {
      if (!setting_.fault.breaks_inclusion()) mean_.tighten(mean_of_slots());
    } else if (is_nearly_the_recursion()) {
      const StepAllowance& allowed = resolution.best.allowed;
      const Wide off = allowed.forward + resolution.miss + step.to.radius.norm();
      mean_.radius.array() += (allowed.stiffness * off + allowed.backward) / (step.gamma * count_);
      mean_.tighten(mean_of_slots());
    } else {
      mean_ = mean_of_slots();
    }
    return std::nullopt;
  }

 private:
  void count_in_first_table() {
    // The first entries depend on how later ones are found only under these conventions.
    const bool varies = setting_.accepts(Convention::loss_only_table) ||
                        setting_.accepts(Convention::other_subgradient) ||
                        setting_.entries == Entries::any;
    const int entries = varies ? static_cast<int>(setting_.entries) : 0;
    FirstTable::Key key{{setting_.roundoff.unit, Wide(entries)}, setting_.conventions};
    key.numbers.insert(key.numbers.end(), start_.value.begin(), start_.value.end());
    key.numbers.insert(key.numbers.end(), start_.radius.begin(), start_.radius.end());
    FirstTable& known = setting_.model.first_table();
    if (known.key == key) {
      total_ = known.total;
      total_norm_ = known.total_norm;
      drift_ = known.drift;
      return;
    }
    for (std::size_t i = 0; i < slots_.size(); ++i) {
      const Estimate entry = entries_.start(i, start_);
      count_in(entry, 1);
      drift_ += entry.value.cwiseAbs() * (setting_.roundoff.sum_margin / count_);
    }
    known = {std::move(key), total_, total_norm_, drift_};
  }

  /// Off the kinks, an entry that is evaluated at x⁺ is the resolvent's own, but for rounding. The
  /// recursion then knows the mean even where the indices are ambiguous.
  [[nodiscard]] bool is_nearly_the_recursion() const {
    return !setting_.model.kinks().any() && !setting_.fault.breaks_inclusion() &&
           !setting_.accepts(Convention::loss_only_table);
  }

  /// Every version is tried at each step that lacks its index, so many slots get few each.
  [[nodiscard]] std::size_t most_versions() const {
    return std::clamp<std::size_t>(kMostScreened / slots_.size(), 8, 64);
  }

  /// Version 0 is the newest. A slot that was never written is worked out again, since the whole
  /// table of a large data set would not fit in memory. That result lasts until the next call.
  const Estimate& version(const Candidate& candidate) {
    const std::vector<Estimate>& slot = slots_[candidate.sample];
    if (slot.empty()) return unwritten_ = entries_.start(candidate.sample, start_);
    return slot[slot.size() - 1 - candidate.version];
  }

  [[nodiscard]] Estimate mean_of_slots() const {
    return {total_.value / count_, total_.radius.cwiseMax(0) / count_ + drift_};
  }

  void count_in(const Estimate& hull, Wide sign) {
    total_.value += hull.value * sign;
    total_.radius += hull.radius * sign;
    total_norm_ += hull.value.norm() * sign;
  }

  /// The radius leaves out that of the mean.
  void find_increment(const Step& step, const Resolution& resolution, const WideVector& value) {
    Wide backward = 0;
    for (const Candidate& c : resolution.candidates)
      backward = std::max(backward, c.allowed.backward);
    increment_.value = value;
    increment_.radius = step.from.radius + step.to.radius +
                        (step.to.value - step.from.value).cwiseAbs() * step.gamma_error;
    increment_.radius.array() += setting_.roundoff.share * backward;
    increment_.radius /= step.gamma;
    if (setting_.accepts(Convention::loss_only_table)) {
      setting_.model.conditioning().add_variation(resolution.best.sample, step.to.radius,
                                                  increment_.radius);
    }
  }

  void write_slots(const Step& step, const Resolution& resolution) {
    const std::vector<Candidate>& all = resolution.candidates;
    if (setting_.fault.second_draw == SecondDraw::writes_logged_slot) {
      entries_.evaluate(resolution.best.index, step.to, entry_);
      store(resolution.best.index, true);
      return;
    }
    for (auto first = all.begin(); first != all.end();) {
      const auto last = std::find_if(first, all.end(),
                                     [&](const Candidate& c) { return c.sample != first->sample; });
      find_entry(step, {first, last}, resolution.miss);
      store(first->sample, all.front().sample == all.back().sample);
      first = last;
    }
  }

  /// The new entry of the one slot that these candidates share.
  void find_entry(const Step& step, std::span<const Candidate> candidates, Wide miss) {
    const Candidate& first = candidates.front();
    if (setting_.entries != Entries::resolvent) {
      entries_.evaluate(first.sample, step.to, entry_);
      return;
    }
    entry_ = version(first);
    for (const Candidate& other : candidates.subspan(1)) entry_.cover(version(other));
    entry_.value += increment_.value;
    entry_.radius += increment_.radius + mean_.radius;
    if (setting_.fault.breaks_inclusion()) return;

    // The stored element belongs to the exact resolvent, which is this far from the logged one.
    const Wide share = setting_.roundoff.share;
    const Wide off = share * first.allowed.forward + miss;
    exact_.value = step.to.value;
    exact_.radius = step.to.radius.array() + off;
    kink_reach_ = step.to.radius.array() + first.allowed.forward + miss;
    entries_.enclose(first.sample, exact_, kink_reach_, tied_);
    tied_.radius.array() += (off + share * first.allowed.backward) / step.gamma;
    entry_.tighten(tied_);
  }

  /// A slot that may not have been drawn keeps its old versions beside the new one.
  void store(std::size_t i, bool was_drawn) {
    std::vector<Estimate>& slot = slots_[i];
    if (slot.empty()) slot.push_back(hulls_[i] = entries_.start(i, start_));
    count_in(hulls_[i], -1);
    if (was_drawn) {
      slot.resize(1);
      slot.front() = hulls_[i] = entry_;
    } else {
      hulls_[i].cover(entry_);
      add_version(slot);
    }
    count_in(hulls_[i], 1);
  }

  void add_version(std::vector<Estimate>& slot) const {
    const auto distance2 = [](const Estimate& a, const Estimate& b) {
      return (a.value - b.value).squaredNorm();
    };
    if (distance2(slot.back(), entry_) <= entry_.radius.squaredNorm()) {
      slot.back().cover(entry_);
      return;
    }
    slot.push_back(entry_);
    if (slot.size() <= most_versions()) return;
    const auto merged_size = [&](std::size_t v) {
      return sqrt(distance2(slot[v], slot[v + 1])) + slot[v].radius.norm() +
             slot[v + 1].radius.norm();
    };
    std::size_t closest = 0;
    Wide least = kUnbounded;
    for (std::size_t v = 0; v + 1 < slot.size(); ++v) {
      if (const Wide size = merged_size(v); size < least)
        std::tie(least, closest) = std::pair(size, v);
    }
    slot[closest].cover(slot[closest + 1]);
    slot.erase(slot.begin() + static_cast<Index>(closest) + 1);
  }

  const Setting& setting_;
  TableEntries& entries_;
  Wide count_;
  Estimate start_;
  std::size_t loaded_ = 0;                    ///< the one slot that the state holds
  std::vector<std::vector<Estimate>> slots_;  ///< the versions of each, oldest first
  std::vector<Estimate> hulls_;               ///< each covers all the versions of its slot
  Estimate total_;                            ///< of the hulls
  Wide total_norm_ = 0;
  WideVector drift_;  ///< how far a running mean may be from that of the slots
  Estimate mean_;

  Estimate unwritten_;
  std::optional<Estimate> unwritten_penalty_;
  Estimate increment_;
  Estimate entry_;
  Estimate exact_;
  Estimate tied_;
  WideVector kink_reach_;
};

}  // namespace

std::unique_ptr<Recollection> recollect_table(const Setting& setting, TableEntries& entries,
                                              const Estimate& start, WideState& state) {
  return std::make_unique<TableRecollection>(setting, entries, start, state);
}

}  // namespace proxcheck::judge
