#pragma once

#include <functional>

#include "oracle/expectation/process.hpp"

// A sum over a table, for each of n successors, would take n² terms. These take only the terms that
// a draw can change. They refer to the process, and to what else they are given.
namespace proxcheck {

using SuccessorValue = std::function<Real(const RealState& next, const Draw<>& draw)>;

/// Σⱼ term(next, j) over the points w, where term j reads only w[j] and its stored element.
SuccessorValue sum_over_points(const Process& process, const RealState& state,
                               const std::function<Real(const RealState&, std::size_t j)>& term);

/// V at each successor of the state.
SuccessorValue lyapunov_after(const Process& process, const RealState& state,
                              const Lyapunov& lyapunov);

/// The mean of a value over the state's successors.
Real expect_after(Process& process, const RealState& state, const SuccessorValue& value);

}  // namespace proxcheck
