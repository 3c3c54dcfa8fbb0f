#include <algorithm>
#include <deque>

#include "judge/steps/recollection.hpp"
#include "judge/steps/row_sieve.hpp"

namespace proxcheck::judge {
namespace {

/// How far the point is from lying in every box, beyond its radii.
Wide excess(const Model& model, const Estimate& point) {
  if (!model.kinks().any()) return 0;
  WideVector inside = point.value;
  model.kinks().confine(inside);
  return ((inside - point.value).cwiseAbs() - point.radius).cwiseMax(0).norm();
}

[[noreturn]] void throw_outside_domain() {
  throw DomainError("the correction needs every operator at a point that is outside some box");
}

/// Without coins, the snapshot is any iterate that has fitted since it was logged. Snapshots only
/// move forward, so it is enough to try the oldest few and the newest, and to keep the rest
/// waiting.
class SnapshotRecollection final : public Recollection {
 public:
  SnapshotRecollection(const Setting& setting, const Estimate& start, WideState& state)
      : setting_(setting),
        follows_x_(!setting.method.shape.keeps_points()),
        most_waiting_(kMostWaitingNumbers / static_cast<std::size_t>(start.value.size() + 8) +
                      kOffered) {
    const Estimate w = follows_x_ ? start : setting.starting_point(0, start);
    require_common_domain(setting.model, w, 0);
    state = setting.method.stepper.start(setting.model, {start.value, {w.value}});
    versions_.push_back(version_at(w, state.mean));
  }

  void begin(const Step& step) override {
    if (follows_x_) versions_.front() = version_at(step.from, {});
    if (versions_.size() == 1 && versions_.front().outside > slack_) throw_outside_domain();
  }

  [[nodiscard]] std::size_t versions(std::size_t /*sample*/) const override {
    return std::min(versions_.size(), kOffered);
  }

  [[nodiscard]] bool offers_all() const override { return versions_.size() <= kOffered; }

  bool offer_more() override {
    if (offers_all() && has_forgotten_) {
      throw WorkLimit("too many iterates could have been the snapshot; log the coins");
    }
    if (offers_all()) return false;
    versions_.erase(versions_.begin(), versions_.begin() + kOffered - 1);
    return true;
  }

  void load(const Step& step, const Candidate& candidate, WideState& state, Doubt& doubt) override {
    const Version& version = versions_[position(candidate.version)];
    if (!follows_x_) {
      state.w.front() = version.w.value;
      state.mean = version.mean;
    }
    const std::size_t i = candidate.sample;
    const Conditioning& sizes = setting_.model.conditioning();
    doubt.ball += step.gamma * sizes.dissimilarity(i) * version.radius;
    doubt.rounding += step.gamma * (sizes.correction_rounding(i, version.norm, setting_.roundoff) +
                                    setting_.roundoff.sum_margin * version.mean.norm());
    const Wide normal =
        sizes.size(i).at_norm(version.norm) + sizes.mean_size().at_norm(version.norm);
    setting_.model.kinks().add_choices(i, version.w.value, version.nearby, step.gamma,
                                       setting_.accepts(Convention::other_subgradient), normal,
                                       doubt);
  }

  CorrectionOutline outline(const Candidate& candidate) override {
    Version& version = versions_[position(candidate.version)];
    if (!version.outline) {
      Model& model = setting_.model;
      // Every row has the same penalty, so the correction does not depend on its sides at kinks.
      WideVector mean = version.mean;
      if (follows_x_) model.mean_element(version.w.value, mean);
      const Wide doubt = model.conditioning().mean_size().lipschitz * version.radius;
      version.outline = {least_penalty(model, version.w.value) - mean,
                         WideVector::Constant(model.dimension(),
                                              version.nearby.ridges.empty() ? doubt : kUnbounded)};
    }
    return {&*version.outline};
  }

  std::optional<bool> commit(const Step& step, const Resolution& resolution,
                             const WideState& after) override {
    slack_ = std::max(slack_, resolution.best.allowed.forward + resolution.miss);
    if (follows_x_) return std::nullopt;
    const std::optional<bool> coin = keep_fitting(resolution);
    newest_is_unproven_ = !step.coin;
    if (step.coin == false) return coin;
    if (step.coin) {
      versions_.clear();
      has_forgotten_ = false;
    }
    Estimate w{after.w.front(), step.to.radius};
    if (setting_.fault.wrap) w.radius = w.radius.cwiseMax(step.from.radius);
    versions_.push_back(version_at(w, after.mean));
    if (!step.coin && versions_.back().outside > slack_) {
      versions_.pop_back();
      newest_is_unproven_ = false;
    }
    return coin;
  }

 private:
  struct Version {
    Estimate w;
    WideVector mean;
    Kinks::Nearby nearby;
    Wide norm;
    Wide radius;
    Wide outside;
    std::optional<Estimate> outline{};
  };

  static constexpr std::size_t kOffered = 4;
  static constexpr std::size_t kMostWaitingNumbers = 500'000;

  [[nodiscard]] Version version_at(const Estimate& w, const WideVector& mean) const {
    Version version{w, mean, {}, w.value.norm(), w.radius.norm(), excess(setting_.model, w)};
    // The model takes elements at the nearest point of the domain.
    setting_.model.kinks().confine(version.w.value);
    version.radius += version.outside;
    version.nearby = setting_.model.kinks().near(version.w, setting_.roundoff);
    return version;
  }

  [[nodiscard]] std::size_t position(std::size_t offered) const {
    return offered + 1 == versions(0) ? versions_.size() - 1 : offered;
  }

  /// Drops the versions that were tried and did not fit, and says what that shows of the last coin.
  std::optional<bool> keep_fitting(const Resolution& resolution) {
    const auto fits = [&](std::size_t offered) {
      return std::ranges::count(resolution.candidates, offered, &Candidate::version) > 0;
    };
    const std::size_t newest = versions(0) - 1;
    const bool newest_fits = fits(newest);
    if (!newest_fits) versions_.pop_back();
    for (std::size_t offered = newest; offered-- > 0;) {
      if (!fits(offered)) versions_.erase(versions_.begin() + static_cast<Index>(offered));
    }
    const bool is_ambiguous = newest_fits && (versions_.size() > 1 || has_forgotten_);
    bound_waiting();
    return newest_is_unproven_ && !is_ambiguous ? std::optional(newest_fits) : std::nullopt;
  }

  void bound_waiting() {
    const std::size_t count = versions_.size();
    if (count > 1 && versions_[count - 1].w.value == versions_[count - 2].w.value) {
      versions_.pop_back();
    }
    if (versions_.size() <= most_waiting_) return;
    versions_.erase(versions_.begin() + 1);
    // A forgotten version matters only if no coin has fallen since.
    const Wide p = setting_.run.p ? widened(*setting_.run.p) : 1 / Wide(setting_.model.size());
    has_forgotten_ = p * Wide(most_waiting_) < 40;
  }

  const Setting& setting_;
  bool follows_x_;
  std::size_t most_waiting_;
  std::deque<Version> versions_;
  bool newest_is_unproven_ = false;
  bool has_forgotten_ = false;
  Wide slack_ = 0;
};

}  // namespace

void require_common_domain(const Model& model, const Estimate& point, Wide slack) {
  if (excess(model, point) > slack) throw_outside_domain();
}

std::unique_ptr<Recollection> recollect_snapshot(const Setting& setting, const Estimate& start,
                                                 WideState& state) {
  return std::make_unique<SnapshotRecollection>(setting, start, state);
}

}  // namespace proxcheck::judge
