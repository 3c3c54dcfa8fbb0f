#include "oracle/expectation/moment_sequence.hpp"

#include <bit>

namespace proxcheck {
namespace {

int top_bit(std::uint64_t k) { return static_cast<int>(std::bit_width(k)) - 1; }

}  // namespace

MomentSequence::MomentSequence(RealMatrix phi, const RealVector& s, RealMatrix c,
                               std::uint64_t steps)
    : log_m_(top_bit(steps | 1U) / 2 + 1) {
  squares_.push_back(std::move(phi));
  columns_.emplace_back(s);
  rows_.push_back(std::move(c));
}

bool MomentSequence::pays(Index size, std::uint64_t steps) {
  // Plain steps are the slower at up to a few times their count, since they need more bits.
  return static_cast<std::uint64_t>(size) * std::bit_width(steps) < 4 * steps;
}

const RealMatrix& MomentSequence::squared(int exponent) {
  while (std::ssize(squares_) <= exponent) {
    squares_.push_back(product(squares_.back(), squares_.back()));
  }
  return at(squares_, exponent);
}

RealVector MomentSequence::next() {
  const std::uint64_t i = k_ >> log_m_;
  const std::uint64_t j = k_++ - (i << log_m_);
  if (j == columns_.size()) {
    columns_.push_back(product(squared(top_bit(j)), columns_[j - std::bit_floor(j)]));
  }
  if (i == rows_.size()) {
    rows_.push_back(product(rows_[i - std::bit_floor(i)], squared(log_m_ + top_bit(i))));
  }
  return product(rows_[i], columns_[j]);
}

RealVector MomentSequence::at_step(std::uint64_t k) {
  RealMatrix column = columns_.front();
  for (; k != 0; k -= std::bit_floor(k)) column = product(squared(top_bit(k)), column);
  return product(rows_.front(), column);
}

}  // namespace proxcheck
