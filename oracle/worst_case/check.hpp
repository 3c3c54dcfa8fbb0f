#pragma once

#include <string>

#include "oracle/worst_case/programme.hpp"

namespace proxcheck::worst_case {

/// What exact arithmetic makes of a proof, from the method and the assumptions alone.
struct Checked {
  std::string flaw{};  ///< empty just if the proof is valid
  /// V is at least `floor` times the squared distance of this vector from its rest.
  std::size_t bounded = 0;
  Rational floor = 0;
  /// What is left of factor·V − E V⁺, over a class's atoms or a problem's coordinates.
  std::vector<WeightedSquare> remainder{};
};

/// Searches for nothing. A proof that makes no sense, as on an empty class, is an InputError.
Checked check(const Proof& proof);

/// With the programme of the proof's own method and class.
Checked check(const ClassProof& proof, const Programme& programme);

}  // namespace proxcheck::worst_case
