#pragma once

#include "oracle/worst_case/matrix_inequality.hpp"

namespace proxcheck::worst_case {

/// How a matrix inequality falls into diagonal blocks, and how large its rows are.
struct BlockLayout {
  explicit BlockLayout(const MatrixInequality& inequality);

  std::vector<std::vector<std::size_t>> blocks;  ///< the rows of each, in order
  std::map<std::size_t, Index> columns;          ///< of the unknowns, from that of the constant
  /// Dividing each row and column by 2 to this power brings the entries near 1, as far as scaling
  /// the unknowns too can. So no choice of units makes a programme harder.
  std::map<std::size_t, int> exponents;

  /// Where an entry is when whole blocks follow each other.
  std::map<std::pair<std::size_t, std::size_t>, Index> places;
};

}  // namespace proxcheck::worst_case
