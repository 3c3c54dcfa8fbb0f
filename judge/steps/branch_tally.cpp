#include "judge/steps/branch_tally.hpp"

#include <algorithm>
#include <cmath>
#include <string_view>

#include <fmt/format.h>

#include "src/operators/kinks.hpp"

namespace proxcheck::judge {
namespace {

// Pieces come in threes: below, on and above a kink.
constexpr std::size_t kAnyAbs = 0;
constexpr std::size_t kBox = 3;
constexpr std::size_t kHinge = 6;
constexpr std::size_t kFirstAbs = 9;
constexpr std::size_t kPieceCount = 30;

PieceSet piece_bit(std::size_t piece) { return piece < kPieceCount ? PieceSet{1} << piece : 0; }

std::size_t side_number(Wide gap) {
  if (gap == 0) return 1;
  return gap < 0 ? 0 : 2;
}

std::string piece_words(std::size_t piece) {
  constexpr std::array<std::string_view, 3> kSides{"below", "on", "above"};
  constexpr std::array<std::string_view, 3> kWalls{"the lower end", "an end", "the upper end"};
  const std::string_view side = kSides.at(piece % 3);
  if (piece < kBox) return fmt::format("a coordinate {} the center of an abs term", side);
  if (piece < kHinge) return fmt::format("a coordinate at {} of the box", kWalls.at(piece % 3));
  if (piece < kFirstAbs) return fmt::format("its margin {} the kink of the hinge", side);
  return fmt::format("a coordinate {} the center of abs term {}", side, (piece - kFirstAbs) / 3);
}

}  // namespace

PieceSet coordinate_pieces(const Operator<Wide>& op, Index j, Wide value) {
  PieceSet pieces = 0;
  std::size_t jump = 0;
  for_each_knot(op, j, [&](const terms::Knot<Wide>& knot) {
    if (knot.wall == 0) {
      const std::size_t side = side_number(value - knot.position);
      pieces |= piece_bit(kAnyAbs + side) | piece_bit(kFirstAbs + 3 * jump++ + side);
    } else if (knot.position == value) {
      pieces |= piece_bit(kBox + side_number(Wide(knot.wall))) | piece_bit(kBox + 1);
    }
  });
  return pieces;
}

PieceSet point_pieces(const Operator<Wide>& op, const WideVector& x) {
  PieceSet pieces = 0;
  for (Index j = 0; j < x.size(); ++j) pieces |= coordinate_pieces(op, j, x[j]);
  const auto ridge = ridge_of(op);
  if (!ridge) return pieces;
  // A recomputed margin is on the kink only up to rounding. This allows ten million times that.
  const Wide gap = ridge->margin(x) - 1;
  return pieces | piece_bit(kHinge + side_number(abs(gap) < 0x1p-40 ? 0 : gap));
}

void BranchTally::add_good(PieceSet pieces) {
  recovered_ = bad_ > 0;
  in_some_good_ |= pieces;
  found_right_ |= pieces;
}

void BranchTally::add_bad(PieceSet pieces, const std::vector<CoordinateFinding>& coordinates) {
  ++bad_;
  in_every_bad_ &= pieces;
  seen_.resize(coordinates.size());
  for (std::size_t j = 0; j < coordinates.size(); ++j) {
    const auto [on, moved, fails] = coordinates[j];
    holds_moved_ &= moved ? on : ~on;
    holds_failing_ &= fails ? on : ~on;
    if (!moved || !fails) found_right_ |= on;
    seen_[j][0] |= on;
    seen_[j][1] |= ~on;
  }
}

std::optional<std::string> BranchTally::faulty_piece() const {
  PieceSet left_by_some = 0;
  for (const auto& [on, off] : seen_) left_by_some |= on & off;
  // The steps show a piece if the run recovers whenever it leaves it. Where it never does, only a
  // coordinate that is wrong on the piece and right off it can.
  const PieceSet shown =
      recovered_ ? in_every_bad_ : (holds_moved_ | holds_failing_) & left_by_some;
  for (std::size_t p = 0; p < kPieceCount && bad_ >= kLeastWitnesses; ++p) {
    // Any fault leaves a value alone that a kink holds, so the other slope must be right too.
    const bool is_slope = p % 3 != 1 && (p < kBox || p >= kHinge);
    if (is_slope && (found_right_ & piece_bit(p + 2 - 2 * (p % 3))) == 0) continue;
    if ((shown & in_every_bad_ & ~in_some_good_ & piece_bit(p)) != 0) return piece_words(p);
  }
  return std::nullopt;
}

}  // namespace proxcheck::judge
