#pragma once

#include "oracle/verified/data_rows.hpp"
#include "oracle/verified/steps/tape.hpp"

namespace proxcheck::verified {

/// ⟨e_r, e_s⟩ for the errors of each two registers, and its mean after one step.
struct ProductsAroundStep {
  Balls before;
  Balls after;
};

/// Sums over every draw from these points, in a few passes over the rows, which have no 1-norm.
ProductsAroundStep products_around_step(const Tape& tape, const DataRows& rows,
                                        const std::vector<Balls>& points, const Balls& solution);

}  // namespace proxcheck::verified
