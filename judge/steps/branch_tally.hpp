#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "judge/steps/wide.hpp"
#include "src/operators/operator.hpp"

namespace proxcheck::judge {

/// A set of the pieces of a resolvent, such as "a coordinate below the center of an abs term".
using PieceSet = std::uint32_t;

/// The pieces that coordinate j lies on, and those that any coordinate or the hinge lies on.
PieceSet coordinate_pieces(const Operator<Wide>& op, Index j, Wide value);
PieceSet point_pieces(const Operator<Wide>& op, const WideVector& x);

/// Looks for a piece that the bad steps, and only they, should have ended on.
class BranchTally {
 public:
  void add_good(PieceSet pieces);

  /// `to_blame` are the pieces that hold all the wrong coordinates and miss a right one.
  void add_bad(PieceSet pieces, PieceSet to_blame);

  /// Words for the piece, if there is one.
  [[nodiscard]] std::optional<std::string> faulty_piece() const;

 private:
  PieceSet in_every_bad_ = ~PieceSet{0};
  std::uint64_t good_ = 0;
  std::uint64_t bad_ = 0;
  bool recovered_ = false;  ///< a good step has followed a bad one
  std::array<std::uint64_t, 32> good_on_{};
  std::array<std::uint64_t, 32> blamed_{};
};

}  // namespace proxcheck::judge
