#pragma once

#include <optional>

#include "judge/steps/setting.hpp"
#include "src/progress.hpp"

namespace proxcheck::judge {

/// A row of the trace after the start, as the setting reads it.
struct Step {
  std::uint64_t k = 0;
  bool follows = true;                 ///< no row is missing before it
  bool logged = false;                 ///< `to` is given
  std::optional<std::size_t> index{};  ///< for a batch, its largest
  std::optional<bool> coin{};
  Wide gamma = 0;
  Wide gamma_error = 0;  ///< relative, from printing
  Estimate from{};       ///< the last logged iterate
  Estimate to{};
  std::vector<std::size_t> batch{};
  std::vector<std::optional<bool>> more_coins{};

  /// Counting from 0.
  [[nodiscard]] std::optional<bool> coin_at(std::size_t c) const {
    if (c == 0) return coin;
    return c <= more_coins.size() ? more_coins[c - 1] : std::nullopt;
  }

  /// For a step whose draw is known.
  [[nodiscard]] Draw<> draw() const { return draw_of(index, coin, more_coins, batch); }
};

class StepReader {
 public:
  /// Rewinds the trace and reads its start.
  StepReader(const Setting& setting, TraceSource& trace);

  /// Row 0, or else the stated start. The stated one serves too if row 0 is a printing of it.
  [[nodiscard]] const Estimate& start() const { return start_; }
  [[nodiscard]] bool start_was_overruled() const { return overruled_; }

  /// Null at the end. The step is valid until the next call.
  const Step* next();

 private:
  void read_point(Estimate& x) const;
  void read_draw();
  void read_gamma();

  const Setting& setting_;
  TraceSource& trace_;
  Stage stage_;
  TraceRow row_;
  bool row_is_unread_;
  bool overruled_ = false;
  Wide stated_gamma_;
  Estimate start_;
  Step step_;
};

/// Whether each step's draw is in the trace, or can take only one value.
bool draws_are_known(const Setting& setting);

}  // namespace proxcheck::judge
