#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "judge/steps/wide.hpp"
#include "src/operators/operator.hpp"

namespace proxcheck::judge {

/// A cause that is fitted to the log needs so many steps: one to suggest it, one to settle its
/// details, and one that could have refuted it.
constexpr std::uint64_t kLeastWitnesses = 3;

/// A set of the pieces of a resolvent, such as "a coordinate below the center of an abs term".
using PieceSet = std::uint32_t;

/// The pieces that coordinate j lies on, and those that any coordinate or the hinge lies on.
PieceSet coordinate_pieces(const Operator<Wide>& op, Index j, Wide value);
PieceSet point_pieces(const Operator<Wide>& op, const WideVector& x);

/// One coordinate of a bad step.
struct CoordinateFinding {
  PieceSet pieces;  ///< that its true value lies on
  bool moved;       ///< it is not the true value
  bool fails;       ///< the inclusion fails in it
};

/// Looks for a piece that the bad steps, and only they, should have ended on.
class BranchTally {
 public:
  void add_good(PieceSet pieces);

  void add_bad(PieceSet pieces, const std::vector<CoordinateFinding>& coordinates);

  /// Words for the piece, if there is one.
  [[nodiscard]] std::optional<std::string> faulty_piece() const;

 private:
  PieceSet in_every_bad_ = ~PieceSet{0};
  std::uint64_t bad_ = 0;
  bool recovered_ = false;  ///< a good step has followed a bad one
  PieceSet in_some_good_ = 0;
  PieceSet found_right_ = 0;  ///< in a good step, or in a right coordinate of a bad one
  /// The pieces that have held exactly the wrong coordinates of every bad step, by either test.
  PieceSet holds_moved_ = ~PieceSet{0};
  PieceSet holds_failing_ = ~PieceSet{0};
  /// For each coordinate, the pieces that it was on in some bad step, and those that it was off.
  std::vector<std::array<PieceSet, 2>> seen_;
};

}  // namespace proxcheck::judge
