#include "judge/draws/index_tests.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace proxcheck::judge {
namespace {

constexpr std::size_t kMostTransitionOperators = 128;
constexpr std::size_t kMostHistories = 1 << 17;
constexpr std::uint64_t kLeastHistoryBits = 24;

std::string first_few(const std::vector<std::size_t>& indices) {
  const auto shown = std::min<std::ptrdiff_t>(std::ssize(indices), 8);
  return fmt::format("{}{}", fmt::join(indices.begin(), indices.begin() + shown, ", "),
                     shown < std::ssize(indices) ? ", ..." : "");
}

}  // namespace

SamplingTest test_result(std::string id, double log10_evidence, std::string finding) {
  const bool rejected = log10_evidence >= std::log10(kRejectingWealth);
  return {std::move(id), rejected, std::max(log10_evidence, 0.0),
          rejected ? std::move(finding) : ""};
}

IndexTests::IndexTests(const std::vector<double>& probabilities)
    : probabilities_(&probabilities),
      n_(probabilities.size()),
      counts_(n_),
      frequencies_(1, n_),
      last_epoch_(n_) {
  if (n_ <= kMostTransitionOperators) transitions_.emplace(n_, n_);
}

void IndexTests::observe(std::size_t index) {
  const std::vector<double>& p = *probabilities_;
  frequencies_.observe(0, index, p[index]);
  observe_epoch(index);
  observe_history(index);
  if (previous_) {
    const std::size_t successor = (*previous_ + 1) % n_;
    repeats_.observe(index == *previous_, p[*previous_]);
    successors_.observe(index == successor, p[successor]);
    repeated_ += index == *previous_ ? 1 : 0;
    succeeded_ += index == successor ? 1 : 0;
    if (transitions_) transitions_->observe(*previous_, index, p[index]);
  }
  ++counts_[index];
  ++count_;
  previous_ = index;
}

void IndexTests::observe_epoch(std::size_t index) {
  const std::uint64_t epoch = count_ / n_ + 1;
  if (count_ % n_ == 0) epoch_mass_ = 0;
  const bool again = std::exchange(last_epoch_[index], epoch) == epoch;
  if (epoch_mass_ < 1 - 1e-9) epochs_.observe(again, epoch_mass_);
  epoch_mass_ += again ? 0 : (*probabilities_)[index];
  epoch_repeats_ += again ? 1 : 0;
}

/// Bets that the last few indices are followed by what followed them before, as after a reseeding.
void IndexTests::observe_history(std::size_t index) {
  if (const auto known = followers_.find(history_); known != followers_.end()) {
    replays_.observe(index == known->second, (*probabilities_)[known->second]);
    known->second = index;
  } else if (followers_.size() < kMostHistories) {
    followers_.emplace(history_, index);
  }
  const std::uint64_t bits = std::bit_width(n_);
  const std::uint64_t kept = (kLeastHistoryBits / bits + 1) * bits;
  history_ = (history_ << bits | index) & ((std::uint64_t{1} << kept) - 1);
}

std::vector<std::size_t> IndexTests::unseen() const {
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < n_; ++i) {
    if (counts_[i] == 0 && (*probabilities_)[i] > 0) indices.push_back(i);
  }
  return indices;
}

/// One gambler for each set of indices bets that none of them comes. Each size m of set has the
/// share 1/(m(m+1)) of the stake.
double IndexTests::coverage_evidence() const {
  const std::vector<std::size_t> missing = unseen();
  if (count_ == 0 || missing.empty()) return 0;
  double mass = 0;
  double log_share = 0;
  double size = 0;
  for (const std::size_t i : missing) {
    mass += (*probabilities_)[i];
    log_share += std::log((size + 1) / (static_cast<double>(n_) - size));
    ++size;
  }
  const double log_payoff = -static_cast<double>(count_) * std::log1p(-std::min(mass, 1 - 1e-15));
  return (log_payoff + log_share - std::log(size * (size + 1))) / std::numbers::ln10;
}

std::string IndexTests::frequency_finding() const {
  const auto expected = [this](std::size_t i) {
    return static_cast<double>(count_) * (*probabilities_)[i];
  };
  const auto surprise = [&](std::size_t i) {
    return std::abs(static_cast<double>(counts_[i]) - expected(i)) / std::sqrt(expected(i) + 1e-9);
  };
  std::size_t worst = 0;
  for (std::size_t i = 1; i < n_; ++i) worst = surprise(i) > surprise(worst) ? i : worst;
  return fmt::format("operator {} came {} times in {} draws, where about {:.0f} are expected",
                     worst, counts_[worst], count_, expected(worst));
}

std::vector<SamplingTest> IndexTests::results() const {
  std::vector<SamplingTest> tests{
      test_result("frequencies", frequencies_.log10_evidence(), frequency_finding()),
      test_result("coverage", coverage_evidence(), "never drawn: " + first_few(unseen())),
      test_result("epochs", epochs_.log10_evidence(),
                  fmt::format("{} of {} draws repeat an index within their block of {}",
                              epoch_repeats_, count_, n_)),
      test_result("repeats", repeats_.log10_evidence(),
                  fmt::format("{} of {} draws repeat the one before", repeated_, count_)),
      test_result("successors", successors_.log10_evidence(),
                  fmt::format("{} of {} draws are the one before plus 1", succeeded_, count_)),
      test_result("replays", replays_.log10_evidence(),
                  "earlier stretches of the sequence foretell later ones, as after a reseeding")};
  if (transitions_) {
    tests.push_back(test_result("transitions", transitions_->log10_evidence(),
                                "the pairs of consecutive indices do not have their frequencies"));
  }
  return tests;
}

Diagnosis IndexTests::diagnosis() const {
  constexpr double kClearEvidence = 3;
  if (previous_ && counts_[*previous_] == count_) {
    return {"stuck-index",
            fmt::format("All {} draws are operator {}. Is the generator seeded anew, "
                        "or the index drawn once, outside the loop?",
                        count_, *previous_)};
  }
  if (coverage_evidence() > kClearEvidence) {
    return {"index-never-drawn",
            fmt::format("In {} draws these operators never came: {}. Look at the ends of the range "
                        "that indices are drawn from.",
                        count_, first_few(unseen()))};
  }
  if (is_without_replacement()) {
    return {"without-replacement",
            fmt::format("No index comes twice in a block of {} draws: these are {} epochs. The "
                        "theorems need independent draws, and do not cover them.",
                        n_, succeeded_ + 1 == count_ ? "cyclic" : "shuffled")};
  }
  const std::vector<SamplingTest> tests = results();
  const auto strongest = std::ranges::max_element(tests, {}, &SamplingTest::log10_evidence);
  if (tests.front().rejected && 2 * tests.front().log10_evidence >= strongest->log10_evidence) {
    return {"wrong-frequencies",
            "The indices do not have the stated probabilities: " + frequency_finding() + "."};
  }
  return {"dependent-draws", "The indices are not independent: " + strongest->finding + "."};
}

}  // namespace proxcheck::judge
