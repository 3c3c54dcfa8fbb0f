#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "src/methods/state.hpp"
#include "src/multiprecision/rational.hpp"

namespace proxcheck {

/// A coordinate of an iterate, as somebody's program logged it.
struct LoggedNumber {
  double value = 0;    ///< the nearest double; it may be NaN or infinite
  bool exact = false;  ///< a fraction, a hexadecimal float or binary data: printing lost nothing
  int digits = 0;      ///< significant digits printed, trailing zeros included
  int last_place = 0;  ///< the power of ten of the last digit printed
  bool scientific = false;  ///< written with an exponent
  bool cut = false;  ///< it ends a text file that has no last line end, so digits may be missing
};

/// Row k of a trace: xᵏ and the draw that produced it. What the log leaves out is empty.
struct TraceRow {
  std::uint64_t k = 0;
  std::optional<std::size_t> index{};
  std::optional<bool> coin{};
  std::optional<Rational> gamma{};
  std::vector<LoggedNumber> x{};
  std::vector<std::size_t> batch{};               ///< distinct indices, in place of `index`
  std::vector<std::optional<bool>> more_coins{};  ///< after the first

  /// Counting from 0.
  [[nodiscard]] std::optional<bool> coin_at(std::size_t c) const {
    if (c == 0) return coin;
    return c <= more_coins.size() ? more_coins[c - 1] : std::nullopt;
  }
};

/// The row of a draw, for a method with so many coins.
inline TraceRow row_of(std::uint64_t k, const Draw<>& draw, std::size_t coins) {
  TraceRow row{.k = k, .index = draw.sample, .coin = draw.coin, .batch = draw.batch};
  for (std::size_t c = 1; c < coins; ++c)
    row.more_coins.emplace_back((draw.coins() >> c & 1U) != 0);
  return row;
}

/// What is not known is taken as 0.
inline Draw<> draw_of(std::optional<std::size_t> index, std::optional<bool> coin,
                      const std::vector<std::optional<bool>>& more_coins,
                      const std::vector<std::size_t>& batch) {
  Draw<> draw{batch.empty() ? index.value_or(0) : batch.front(), coin.value_or(false), batch};
  for (std::size_t c = 0; c < more_coins.size(); ++c) {
    if (more_coins[c].value_or(false)) draw.set_coins(draw.coins() | std::size_t{2} << c);
  }
  return draw;
}

/// Where the rows' numbers come from: the caller, a column of somebody's log, or their positions.
enum class Numbering { certain, logged, guessed };

/// A trace, read a row at a time in increasing k.
class TraceSource {
 public:
  TraceSource() = default;
  TraceSource(const TraceSource&) = delete;
  TraceSource& operator=(const TraceSource&) = delete;
  virtual ~TraceSource() = default;

  /// False at the end.
  virtual bool next(TraceRow& row) = 0;
  virtual void rewind() = 0;

  /// Where the last row stands, such as "run.csv:12", for messages.
  [[nodiscard]] virtual std::string place() const = 0;

  [[nodiscard]] virtual Numbering numbering() const { return Numbering::certain; }
};

}  // namespace proxcheck
